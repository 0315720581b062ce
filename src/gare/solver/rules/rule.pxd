cdef class Rule:
    cdef public bint reads_paths
    cpdef bint allows(self, Itinerary itinerary, Ledger ledger) noexcept
    cpdef bint allows_booked(self, Itinerary itinerary, Ledger ledger) noexcept
    cdef int services_held(self, Itinerary itinerary) noexcept
