cdef class HoldCost(Term):
    cdef Ledger ledger
    @cython.locals(seconds=int, unit=Unit, departure=DepartureCall)
    cpdef long long amount_of(self, Itinerary itinerary) noexcept
    cpdef double estimate(self, Unit unit, DepartureCall departure) noexcept
    @cython.final
    cdef double of_call(self, Itinerary itinerary, Call call) noexcept
    @cython.final
    cdef double rate(self, Call call) noexcept
