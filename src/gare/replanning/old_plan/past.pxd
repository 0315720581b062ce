cdef class KeepsThePast(Rule):
    cdef ChangeCost changes
    cdef PendingOperations pending
    @cython.locals(train=OldItinerary, index=int, move=Move)
    cpdef bint allows(self, Itinerary itinerary, Ledger ledger) noexcept
    @cython.locals(stay=Stay)
    cpdef bint allows_booked(self, Itinerary itinerary, Ledger ledger) noexcept
    cdef int services_held(self, Itinerary itinerary) noexcept
    @cython.locals(train=OldItinerary, stay=Stay)
    cdef bint _has_its_past(self, Itinerary itinerary, bint by_paths) noexcept
