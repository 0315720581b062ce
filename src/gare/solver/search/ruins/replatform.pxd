cdef int DRAWS

cdef class Replatform(Ruin):
    cdef int forcings
    @cython.locals(call=Call, partner=Call, itinerary=Itinerary, is_paying=bint, _=int)
    cdef bint apply(self) except -1
    cdef bint _misses_its_reuse(self, Call call, Itinerary itinerary) noexcept
    @cython.locals(partner=Call, distance=int, index=int, _=int)
    cdef Call _draw_partner(self, Call call)
    @cython.locals(draft=Draft)
    cdef bint _force(self, Unit unit, DepartureCall departure, bint insists) noexcept
    @cython.locals(mate=Call)
    cdef bint _free(self, Call call) noexcept
