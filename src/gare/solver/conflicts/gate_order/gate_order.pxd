cdef class GateOrder(Conflicts):
    cdef object graph
    cdef Geometries geometries
    cdef readonly Headways headways
    cdef ChannelSearch search
    cdef void _impose(self, Placement own, bytes path) noexcept
    cdef void find(
        self, Corridor corridor, int time, int sign, long long origins, long long targets, bint forward, Channels found
    ) noexcept
    cdef int unchanged_for(self, Corridor corridor, int time) noexcept
    cdef bint is_open(self, Move move) noexcept
    cdef list blockers(self, Corridor corridor, int time, int sign, long long origins, long long targets, int most)
    @cython.locals(other=Placement)
    cdef list near(self, Corridor corridor, int time)
    cpdef bint book(self, Move move) noexcept
    @cython.locals(own=Placement)
    cdef void release(self, Move move) noexcept
    @cython.locals(own=Placement)
    cdef void pin(self, Move move, int times) noexcept
    @cython.locals(own=Placement, move=Move, index=int)
    cdef bint change_paths(self, list moves, list paths) noexcept
    @cython.locals(own=Placement, other=Placement)
    cdef bint book_begun(self, Move move) noexcept
    cdef void put_back(self, Move move) noexcept
    @cython.locals(own=Placement)
    cdef void restore(self, PathChange change) noexcept
    @cython.locals(own=Placement)
    cdef inline Placement _look_round(self, Move move)
    cdef bint _is_clear(self, Placement own, Move move) noexcept
    cdef bint _find_links(self, Placement own, Move move) noexcept
    cdef inline void _add(self, Placement own, Move move) noexcept
