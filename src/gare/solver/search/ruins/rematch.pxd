cimport cython

from gare.solver.occupancy.route cimport Route
from gare.solver.search.eviction cimport Eviction
from gare.solver.search.pairs cimport Pairs
from gare.solver.search.ruins.ruin cimport Ruin
from gare.solver.traffic cimport Call, Departure, Unit

cdef double IMPOSSIBLE

cdef class Rematch(Ruin):
    cdef Pairs pairs
    cdef Eviction eviction
    @cython.locals(allowed=double)
    cdef double threshold(self) noexcept
    @cython.locals(index=int)
    cdef Call partner_at(self, Call call, int distance)
    cdef double take_for_pairs(self, Route route) noexcept
    cdef bint plan(self, Unit unit, Departure departure) noexcept
    @cython.locals(unit=Unit, departure=Departure, index=int, left=int)
    cdef void make_way(self) noexcept
    @cython.locals(former=Route)
    cdef int _make_way_for_shunt(self, Call call, Unit unit, int left) noexcept
