cdef class OnTime(Rule):
    cpdef bint allows(self, Itinerary itinerary, Ledger ledger) noexcept

@cython.locals(move=Move, inwards=Corridor)
cpdef bint keeps_call(Itinerary itinerary, Call call) noexcept
