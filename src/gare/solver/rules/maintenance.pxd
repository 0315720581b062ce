cdef class Servicing(Rule):
    @cython.locals(stay=Stay, done=int)
    cpdef bint allows(self, Itinerary itinerary, Ledger ledger) noexcept
    @cython.locals(stay=Stay)
    cpdef bint allows_booked(self, Itinerary itinerary, Ledger ledger) noexcept
