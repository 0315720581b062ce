cdef int MOST_STATES, MOST_CHILDREN, CELLS, SLOTS, KEYS

@cython.final
cdef class CallBeam:
    cdef Conflicts conflicts
    cdef Rng rng
    cdef list calls, neighbours
    cdef int size, width, states, half, reach, children
    cdef long long work
    cdef double cutoff
    cdef long long gone[2 * CELLS]
    cdef double costs[MOST_STATES]
    cdef long long keys[MOST_STATES]
    cdef int origins[CELLS]
    cdef double child_costs[MOST_CHILDREN]
    cdef long long child_keys[MOST_CHILDREN]
    cdef int child_origins[MOST_CHILDREN]
    cdef double sorted[MOST_CHILDREN]
    cdef int slots[SLOTS]
    @cython.locals(place=int, state=int, origin=int, call=CallOptions)
    cdef bint run(self, list calls, int width, double bound, int near, double until) except -1
    @cython.locals(reach=int, until=int, place=int, state=int, later=CallOptions)
    cdef void _find_neighbours(self, CallOptions call, int near) noexcept
    cdef inline int _row(self, int state) noexcept
    @cython.locals(row=int, option=int, later=CallOptions, rest=double, cost=double, gone=cython.longlong)
    @cython.locals(before=cython.longlong, after=cython.longlong, key=cython.longlong, rest_key=cython.longlong)
    cdef void _branch(self, CallOptions call, int state) noexcept
    cdef inline void _put(self, int child, double cost, long long key, int origin) noexcept
    @cython.locals(kept=int, child=int, twin=int, cost=double, key=cython.longlong)
    cdef void _thin(self) noexcept
    @cython.locals(first=int, last=int, low=int, high=int, child=int, pivot=double)
    cdef double _cost_at_rank(self, int rank) noexcept
    @cython.locals(old=int, state=int, origin=int, parent=int, row=int, place=int, later=CallOptions)
    cdef void _advance(self, CallOptions call) noexcept
