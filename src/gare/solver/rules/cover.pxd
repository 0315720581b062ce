cdef class OneTrainEach(Rule):
    cpdef bint allows(self, Itinerary itinerary, Ledger ledger) noexcept
