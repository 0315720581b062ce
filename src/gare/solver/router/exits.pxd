cdef int FAR, FOREVER, MASK_BITS, MOST_INTERVALS

@cython.final
cdef class LastExits:
    cdef readonly int last
    cdef int count
    cdef int instants[MASK_BITS]
    cdef long long bits[MASK_BITS]
    cpdef inline void clear(self) noexcept
    cpdef void note(self, Stop stop, int last_exit) noexcept
    @cython.locals(members=cython.longlong, index=int)
    cpdef long long too_late(self, int time) noexcept
    @cython.locals(since=int, index=int)
    cpdef int since(self, int time) noexcept

@cython.final
cdef class BlockedIntervals:
    cdef int count
    cdef int corridors[MOST_INTERVALS]
    cdef int firsts[MOST_INTERVALS]
    cdef int lasts[MOST_INTERVALS]
    cdef long long origins[MOST_INTERVALS]
    cdef long long targets[MOST_INTERVALS]
    cpdef inline void clear(self) noexcept
    @cython.locals(at=int)
    cpdef void note(self, Corridor corridor, long long origins, long long targets, int first, int last) noexcept
    @cython.locals(at=int)
    cpdef int blocked_for(self, Corridor corridor, long long origins, long long targets, int time, bint forward) noexcept
