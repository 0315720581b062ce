cimport cython

from gare.solver.occupancy.route cimport Route
from gare.solver.search.ruins.rematch cimport Rematch
from gare.solver.traffic cimport Call

cdef double IMPOSSIBLE

cdef class Swap(Rematch):
    cdef Route first, second, third
    cdef int sign
    cdef double best
    cdef bint apply(self) except -1
    @cython.locals(call=Call, other=Route, onward=Route, distance=int, freed=int, onward_slots=int)
    @cython.locals(onward_change=double, least=double, opened=double, closing=double, gain=double)
    cdef void _extend(self, Route last, double change, int slots) noexcept
    cdef double _estimate(self, Route chooser, Route giver) noexcept
    @cython.locals(route=Route, chooser=Route, giver=Route, index=int)
    cdef bint _rotate(self, list cycle) noexcept
