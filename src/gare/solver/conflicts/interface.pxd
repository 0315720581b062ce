cdef int FAR, MASK_BITS

@cython.final
cdef class Channels:
    cdef readonly int count, jump
    cdef readonly long long origins[MASK_BITS]
    cdef readonly long long targets[MASK_BITS]

@cython.final
cdef class Meeting:
    cdef int after, before

@cython.final
cdef class PathChange:
    cdef readonly Move move
    cdef bytes path

cdef class Conflicts:
    cdef list journal
    cdef readonly int crossings
    cdef Channels channels
    cdef void find(
        self, Corridor corridor, int time, int sign, long long origins, long long targets, bint forward, Channels found
    ) noexcept
    cdef int unchanged_for(self, Corridor corridor, int time) noexcept
    cdef bint is_open(self, Move move) noexcept
    cdef list paths(self, Corridor corridor, long long origin, long long target)
    cdef bint is_clear(self, Move move) noexcept
    cdef void meet(self, Move move, Move other, Meeting found) noexcept
    cdef list blockers(self, Corridor corridor, int time, int sign, long long origins, long long targets, int most)
    cdef list near(self, Corridor corridor, int time)
    cpdef bint book(self, Move move) noexcept
    cdef bint book_begun(self, Move move) noexcept
    cdef void release(self, Move move) noexcept
    cdef void pin(self, Move move, int times) noexcept
    cdef bint change_paths(self, list moves, list paths) noexcept
    cdef void put_back(self, Move move) noexcept
    cdef void restore(self, PathChange change) noexcept
    @cython.locals(targets=cython.longlong, index=int)
    @cython.final
    cdef long long reach(self, Corridor corridor, int time, int sign, long long origins) noexcept
    cdef long long reach_back(self, Corridor corridor, int time, int sign, long long targets) noexcept
    @cython.locals(time=int, span=int)
    cdef void keep_open(self, Corridor corridor, long long origin, long long target, MultiInterval starts) noexcept
