cdef int DRAWS
cdef double IMPOSSIBLE

cdef class MeetReuse(Rematch):
    @cython.locals(partner=Call, _=int)
    cdef bint apply(self) except -1
    @cython.locals(estimates=Estimates, ours=Itinerary, theirs=Itinerary, change=double, closing=double, swaps=bint)
    cdef bint _pair(self, Unit unit, DepartureCall departure) noexcept
