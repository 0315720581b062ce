cdef int DRAWS, MOST_TRAINS

cdef class Revert(Ruin):
    cdef ChangeCost changes
    cdef Recorder recorder
    cdef list units
    cdef double thoroughness
    @cython.locals(unit=Unit, done=int, most=int, restored=bint)
    cdef bint apply(self) except -1
    @cython.locals(_=int, call=Call, itinerary=Itinerary, index=int, train=OldItinerary)
    cdef Unit _pick(self)
    cdef void _include(self, Unit unit) noexcept
    @cython.locals(train=OldItinerary, old=Itinerary, holder=Itinerary, mate=Unit, stay=Stay)
    cdef void _clear_for(self, Unit unit) noexcept
    @cython.locals(index=int, move=Move, other=Move)
    cdef void _clear_moves(self, Itinerary old, bint of_any) noexcept
    @cython.locals(stay=Stay)
    cdef void _include_some(self, list stays, bint of_any) noexcept
    cdef bint _restore(self, Unit unit) noexcept
