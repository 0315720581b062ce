cdef class ReuseCost(Term):
    cpdef long long amount_of(self, Itinerary itinerary) noexcept
    cpdef double estimate(self, Unit unit, DepartureCall departure) noexcept
    @cython.final
    @cython.locals(wanted=int)
    cdef double forgone(self, Unit unit, DepartureCall departure) noexcept
    @cython.final
    cdef double at_stake(self, DepartureCall departure) noexcept

@cython.locals(met=int)
cdef int _reuses_met(Unit unit, DepartureCall departure) noexcept
