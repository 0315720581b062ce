cimport cython

from gare.solver.occupancy.route cimport Route, Stay
from gare.solver.search.eviction cimport Eviction
from gare.solver.search.ruins.ruin cimport Ruin
from gare.solver.traffic cimport Call

cdef int DRAWS

cdef class Polish(Ruin):
    cdef Eviction eviction
    @cython.locals(_=int)
    cdef bint apply(self) except -1
    @cython.locals(stay=Stay, cost=double)
    cdef double _pays(self, Call call, Route route) noexcept
