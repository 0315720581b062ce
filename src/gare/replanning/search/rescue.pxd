cdef int FAR, MOST_CLEARINGS, MOST_ON_A_STOP, MOST_EVICTED_FOR, SOON

cdef class Rescue(Ruin):
    cdef ChangeCost changes
    cdef Recorder recorder
    cdef Eviction eviction
    cdef void _make_way(self, Call call, Unit unit) noexcept
    cdef double present_weight(self) noexcept
    @cython.locals(draft=Draft, train=OldItinerary, unit=Unit, mate=Unit, old=Itinerary, _=int)
    cdef bint apply(self) except -1
    @cython.locals(train=OldItinerary)
    cdef OldItinerary _pick(self)
    @cython.locals(old=Itinerary, stay=Stay, parking=Parking, way=Way, corridor=Corridor, first=int, time=int, draw=int, _=int)
    cdef void _clear(self, OldItinerary train) noexcept
    @cython.locals(stay=Stay, left=int)
    cdef void _clear_stop(self, Stop stop, int time) noexcept
