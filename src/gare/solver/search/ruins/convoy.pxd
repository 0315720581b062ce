cdef int DRAWS
cdef double IMPOSSIBLE

cdef class PairJoints(Rematch):
    @cython.locals(_=int)
    cdef bint apply(self) except -1
    @cython.locals(best=Call, other=Call, distance=int, change=double, least=double)
    cdef Call _best_joint(self, Call call)
    @cython.locals(unit=Unit, departure=DepartureCall, ours=Itinerary, theirs=Itinerary, index=int, change=double, changed=bint)
    cdef double _change(self, Call arrival, Call leaving) noexcept
    @cython.locals(call=Call, index=int)
    cdef bint _pair_off(self, Call arrival, Call leaving) noexcept
