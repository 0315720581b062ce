cdef int FOREVER, EXCLUDED

cdef class RouteLocking(Conflicts):
    cdef object graph
    cdef Rng rng
    cdef Locks locks
    cdef readonly list occupations
    cdef void _impose(self, TakenLocks occupation, int time, Lock lock) noexcept
    @cython.locals(stages=list, ends=cython.longlong, starts=cython.longlong, start=cython.longlong)
    cdef void find(
        self, Corridor corridor, int time, int sign, long long origins, long long targets, bint forward, Channels found
    ) noexcept
    @cython.locals(step=Step, occupation=TakenLocks, span=int)
    cdef int unchanged_for(self, Corridor corridor, int time) noexcept
    cdef bint is_open(self, Move move) noexcept
    cdef list paths(self, Corridor corridor, long long origin, long long target)
    @cython.locals(corridor=Corridor, step=Step, occupation=TakenLocks, index=int)
    cdef bint is_clear(self, Move move) noexcept
    @cython.locals(index=int, at=int, step=Step, theirs=Step, lock=Lock, other_lock=Lock)
    cdef void meet(self, Move move, Move other, Meeting found) noexcept
    @cython.locals(choice=Choice, step=Step, occupation=TakenLocks, index=int, found=list)
    cdef list blockers(self, Corridor corridor, int time, int sign, long long origins, long long targets, int most)
    @cython.locals(step=Step, occupation=TakenLocks, found=list)
    cdef list near(self, Corridor corridor, int time)
    @cython.locals(choice=Choice, path=bytes)
    cpdef bint book(self, Move move) noexcept
    @cython.locals(step=Step, occupation=TakenLocks)
    cdef void release(self, Move move) noexcept
    cdef void pin(self, Move move, int times) noexcept
    @cython.locals(move=Move, index=int, are_clear=bint)
    cdef bint change_paths(self, list moves, list paths) noexcept
    @cython.locals(step=Step, lock=Lock, occupation=TakenLocks, index=int)
    cdef void put_back(self, Move move) noexcept
    @cython.locals(step=Step, occupation=TakenLocks, index=int)
    cdef bint book_begun(self, Move move) noexcept
    cdef void restore(self, PathChange change) noexcept
    @cython.final
    @cython.locals(stage=RouteStage, high=cython.uchar, low=cython.uchar)
    cdef Choice _choice(self, Move move, int index)
    @cython.final
    @cython.locals(is_booked=bint)
    cdef void _follow(self, Move move, bytes path) noexcept
    @cython.final
    @cython.locals(stages=list, stage=RouteStage, choice=Choice, step=Step, occupation=TakenLocks, index=int, jump=int)
    @cython.locals(entries=cython.longlong, exits=cython.longlong)
    cdef int _survey(self, Corridor corridor, int time, long long origins, long long targets, bint forward) noexcept
    @cython.final
    @cython.locals(stage=RouteStage, previous=RouteStage, choice=Choice, before=Choice, best=Choice, entry=int)
    cdef Choice _best_path(self, Corridor corridor, int time, long long origins, long long targets, int most)

@cython.locals(choice=Choice, best=Choice)
cdef Choice _best_to(RouteStage stage, int link)
@cython.locals(stage=RouteStage, choice=Choice, index=int, reached=cython.longlong)
cdef long long _links_reached(list stages, long long links, bint forward) noexcept
cdef void _note_channel(Channels found, long long origins, long long targets, int sign) noexcept
