cdef int DRAWS
cdef double IMPOSSIBLE

cdef class Follow(Rematch):
    cdef Suggestions suggestions
    cdef list units
    cdef double budget
    cdef double present_weight(self) noexcept
    @cython.locals(_=int)
    cdef bint apply(self) except -1
    @cython.locals(at=int, unit=Unit)
    cdef bint _take_enough(self) noexcept
    @cython.locals(unit=Unit)
    cdef bint _plan_all(self) noexcept
    @cython.locals(mate=Call)
    cdef void _free(self, Call call) noexcept
    @cython.locals(unit=Unit, departure=DepartureCall, cost=double)
    cdef double _estimate(self) noexcept
    @cython.locals(unit=Unit, best=double)
    cdef double _best_for(self, DepartureCall departure) noexcept
    @cython.locals(removed=list, itinerary=Itinerary, count=int, first=int, offset=int, end=int)
    cdef void _go_on(self) noexcept
    @cython.locals(unit=Unit, itinerary=Itinerary)
    cdef void _add(self, Call call) noexcept
