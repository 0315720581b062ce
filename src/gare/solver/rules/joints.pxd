cdef class Joints(Rule):
    cpdef bint allows(self, Itinerary itinerary, Ledger ledger) noexcept

@cython.locals(stay=Stay, move=Move, host=Itinerary)
cdef bint _is_in_its_joint(Itinerary itinerary, Call call, Ledger ledger) noexcept
