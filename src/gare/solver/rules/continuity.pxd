cdef class Continuity(Rule):
    @cython.locals(stay=Stay, before=Stay)
    cpdef bint allows(self, Itinerary itinerary, Ledger ledger) noexcept

cdef bint _is_entered(Stay stay) noexcept
cdef bint _is_left(Stay stay) noexcept
cdef bint _follows(Stay stay, Stay before) noexcept
