cdef int FOREVER

cdef class ArrivalOrder(Rule):
    @cython.locals(move=Move)
    cpdef bint allows(self, Itinerary itinerary, Ledger ledger) noexcept

@cython.locals(index=int, other=Itinerary, move=Move, apart=int)
cdef Itinerary out_of_order(Call unit, Corridor corridor, int time, Ledger ledger)
@cython.locals(other=Itinerary)
cdef int wait_for_turn(Call unit, Corridor corridor, int time, Ledger ledger) noexcept
