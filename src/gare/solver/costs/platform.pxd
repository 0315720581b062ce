cdef class PlatformCost(Term):
    cdef Ledger ledger
    @cython.locals(misses=int, is_off=bint, unit=Unit, departure=DepartureCall)
    cpdef long long amount_of(self, Itinerary itinerary) noexcept
    @cython.final
    cdef double of_call(self, Itinerary itinerary, Call call) noexcept
    @cython.final
    cdef double surcharge(self, Call call, int trains) noexcept
    @cython.final
    cdef bint _pays(self, Call call) noexcept
