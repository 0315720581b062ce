cdef class RoomAndOrder(Rule):
    @cython.locals(stay=Stay)
    cpdef bint allows(self, Itinerary itinerary, Ledger ledger) noexcept
