cdef class Compatibility(Rule):
    @cython.locals(stay=Stay, members=cython.longlong)
    cpdef bint allows(self, Itinerary itinerary, Ledger ledger) noexcept

cdef bint _takes(Move move, Stock stock) noexcept
