cdef int DRAWS

cdef class Opening(Ruin):
    cdef Eviction eviction
    cdef list stocks
    @cython.locals(_=int)
    cdef bint apply(self) except -1
    @cython.locals(host=Itinerary, stock=Stock)
    cdef bint _open(self, Call call) noexcept
    @cython.locals(departure=DepartureCall, first=int, offset=int)
    cdef Stock _likely_stock(self, Call call)
    cdef double present_weight(self) noexcept
