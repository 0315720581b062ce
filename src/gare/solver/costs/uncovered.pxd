cdef class UncoveredCost(Term):
    cpdef long long amount_of(self, Itinerary itinerary) noexcept
