cdef class PlatformCost(Term):
    @cython.locals(misses=int)
    cpdef long long amount_of(self, Itinerary itinerary) noexcept
    @cython.final
    cdef double of_call(self, Itinerary itinerary, Call call) noexcept
    @cython.final
    cdef double surcharge(self, int trains) noexcept
