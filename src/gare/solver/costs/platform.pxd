cdef class PlatformCost(Term):
    @cython.locals(misses=int)
    cpdef long long amount_of(self, Itinerary itinerary) noexcept
    cdef double of_call(self, Itinerary itinerary, Call call) noexcept
    cdef inline double surcharge(self, int trains) noexcept
