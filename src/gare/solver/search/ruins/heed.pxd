cimport cython

from gare.solver.occupancy.advice cimport Advice
from gare.solver.occupancy.route cimport Route
from gare.solver.search.guide cimport Guide
from gare.solver.search.ruins.rematch cimport Rematch
from gare.solver.traffic cimport Call, Departure, Unit

cdef int DRAWS
cdef double IMPOSSIBLE

cdef class Heed(Rematch):
    cdef Advice advice
    cdef list units
    cdef double budget
    cdef double weight_at(self, double progress) noexcept
    @cython.locals(_=int)
    cdef bint apply(self) except -1
    @cython.locals(guide=Guide, at=int, unit=Unit)
    cdef bint _take_enough(self) noexcept
    @cython.locals(unit=Unit)
    cdef bint _plan_all(self) noexcept
    @cython.locals(mate=Call)
    cdef void _free(self, Call call) noexcept
    @cython.locals(unit=Unit, departure=Departure, cost=double)
    cdef double _estimate(self) noexcept
    @cython.locals(unit=Unit, best=double)
    cdef double _best_for(self, Departure departure) noexcept
    @cython.locals(removed=list, route=Route, count=int, first=int, offset=int, end=int)
    cdef void _go_on(self) noexcept
    @cython.locals(unit=Unit, route=Route)
    cdef void _add(self, Call call) noexcept
