cdef double IMPOSSIBLE

cdef class Swap(Rematch):
    cdef Itinerary first, second, third
    cdef int sign
    cdef double best
    cdef bint apply(self) except -1
    @cython.locals(call=Call, other=Itinerary, onward=Itinerary, distance=int, freed=int, onward_slots=int)
    @cython.locals(onward_change=double, least=double, opened=double, closing=double, gain=double)
    cdef void _extend(self, Itinerary last, double change, int slots) noexcept
    cdef double _estimate(self, Itinerary chooser, Itinerary giver) noexcept
    @cython.locals(itinerary=Itinerary, chooser=Itinerary, giver=Itinerary, index=int)
    cdef bint _rotate(self, list cycle) noexcept
