cdef class LeastTurnaround(Rule):
    cpdef bint allows(self, Itinerary itinerary, Ledger ledger) noexcept
