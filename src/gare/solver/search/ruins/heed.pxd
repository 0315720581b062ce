cimport cython

from gare.solver.occupancy.advice cimport Advice
from gare.solver.occupancy.route cimport Route
from gare.solver.search.ruins.rematch cimport Rematch
from gare.solver.search.slots cimport Slots
from gare.solver.traffic cimport Call, Departure, Unit

cdef int DRAWS

cdef class Heed(Rematch):
    cdef Advice advice
    cdef Slots slots
    cdef list units
    cdef double weight_at(self, double progress) noexcept
    @cython.locals(_=int)
    cdef bint apply(self) except -1
    @cython.locals(most=int, at=int, unit=Unit, departure=Departure)
    cdef bint _heed(self) noexcept
    @cython.locals(route=Route, mate=Call)
    cdef void _free(self, Call call, bint goes_on) noexcept
    @cython.locals(unit=Unit, route=Route)
    cdef void _add(self, Call call) noexcept
