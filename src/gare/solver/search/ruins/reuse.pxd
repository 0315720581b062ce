cimport cython

from gare.solver.occupancy.route cimport Route
from gare.solver.search.pairs cimport Pairs
from gare.solver.search.ruins.rematch cimport Rematch
from gare.solver.traffic cimport Call, Departure, Unit

cdef int DRAWS
cdef double IMPOSSIBLE

cdef class Reuse(Rematch):
    @cython.locals(partner=Call, _=int)
    cdef bint apply(self) except -1
    @cython.locals(pairs=Pairs, ours=Route, theirs=Route, change=double, closing=double, swaps=bint)
    cdef bint _pair(self, Unit unit, Departure departure) noexcept
