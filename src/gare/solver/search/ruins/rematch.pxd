cdef double IMPOSSIBLE

cdef class Rematch(Ruin):
    cdef Estimates estimates
    cdef Eviction eviction
    cdef double threshold(self) noexcept
    @cython.locals(index=int)
    cdef Call partner_at(self, Call call, int distance)
    cdef double take_for_pairs(self, Itinerary itinerary) noexcept
    cdef bint plan(self, Unit unit, DepartureCall departure) noexcept
    @cython.locals(unit=Unit, departure=DepartureCall, index=int, left=int)
    cdef void make_way(self) noexcept
    @cython.locals(former=Itinerary)
    cdef int _make_way_for_shunt(self, Call call, Unit unit, int left) noexcept
