@cython.final
cdef class Room:
    cdef Draft draft
    cdef Schedule schedule
    cdef Ledger ledger
    cdef int most
    @cython.locals(stay=Stay, displaced=list)
    cpdef bint free_one(self, list stays) noexcept
    @cython.locals(stay=Stay)
    cdef bint _has_newcomer(self, list displaced) noexcept
    @cython.locals(stay=Stay, itinerary=Itinerary)
    cdef bint _take(self, list displaced) noexcept
