cdef class RunningDirection(Rule):
    @cython.locals(index=int, move=Move)
    cpdef bint allows(self, Itinerary itinerary, Ledger ledger) noexcept
