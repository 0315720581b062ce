cdef class Fitness(Rule):
    cpdef bint allows(self, Itinerary itinerary, Ledger ledger) noexcept

cdef bint is_fit(Itinerary itinerary) noexcept
