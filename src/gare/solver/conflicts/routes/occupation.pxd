cdef int FOREVER, SHUT, SPAN

@cython.final
cdef class TakenLocks:
    cdef list locks
    cdef int reach
    cdef readonly Buckets taken
    cdef void add(self, Move move, int entry, Lock lock) noexcept
    cdef void remove(self, Move move, int entry) noexcept
    @cython.locals(bucket=Bucket, other=Lock, jump=int, index=int, cell=int, gap=int, ahead=int, behind=int)
    cdef int count_blockers(self, RouteStage stage, Step step, int entry, bint forward) noexcept
    @cython.locals(bucket=Bucket, other=Lock, is_any=bint, index=int, cell=int, gap=int)
    cdef bint in_the_way(self, Step step, int entry, Lock lock, list found) noexcept
    @cython.locals(bucket=Bucket, span=int, index=int, cell=int, last_free=int)
    cdef int until_next_move(self, Step step, int entry) noexcept

cdef int gap_ahead(Step step, Lock other) noexcept
cdef int gap_behind(Step step, Lock other) noexcept
@cython.locals(choice=Choice, is_any=bint)
cdef bint _block(RouteStage stage, Lock other, int weight) noexcept
