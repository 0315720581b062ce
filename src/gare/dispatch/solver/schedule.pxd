cimport cython

from gare.dispatch.solver.containers cimport Agenda, Journal
from gare.dispatch.solver.network cimport Network

cdef long long NEVER
cdef int DEPTH_BITS, OFF_PATH

@cython.final
cdef class DispatchSchedule:
    cdef Network network
    cdef int end, disturbances
    cdef Journal rank, following, preceding, cost, later, earlier
    cdef readonly long long total
    cdef long long committed_total
    cdef int[::1] finger, disturbed
    cdef signed char[::1] is_disturbed, moved
    cdef Agenda agenda

    cdef int bridge(self, int train) noexcept
    cdef bint has(self, int train) noexcept
    cdef long long time(self, int op) noexcept
    @cython.locals(op=int, following=int, near=int, rank=cython.longlong)
    cdef void cut(self, int train, long long since, long long until) noexcept
    @cython.locals(use=int)
    cdef inline void _drop(self, int op) noexcept
    cdef inline void _join(self, int previous, int op) noexcept
    @cython.locals(use=int)
    cdef void extend(self, int previous, int op, long long rank) noexcept
    cdef void close_bridge(self, int train, int last) noexcept
    @cython.locals(use=int, head=int)
    cdef int seek(self, int resource, long long rank) noexcept
    @cython.locals(rank=cython.longlong)
    cdef long long released(self, int use) noexcept
    cdef long long after(self, long long rank, long long gap) noexcept
    @cython.locals(k=int)
    cdef bint settle(self, long long until) noexcept
    @cython.locals(rank=cython.longlong, use=int)
    cdef inline long long _earliest(self, int op) noexcept
    @cython.locals(use=int, waiting=int, paid=cython.longlong, latest=cython.longlong)
    cdef inline void _move(self, int op, long long old, long long rank) noexcept
    cdef inline bint _sets_margins(self, int op) noexcept
    cdef inline void _charge(self, int train, long long change) noexcept
    cdef inline int _follower(self, int use) noexcept
    @cython.locals(use=int)
    cdef inline void _disturb_followers(self, int op) noexcept
    cdef inline void _disturb(self, int op) noexcept
    cdef void commit(self) noexcept
    @cython.locals(k=int)
    cdef void rollback(self) noexcept
    @cython.locals(k=int)
    cdef void _close(self, bint keep) noexcept
    @cython.locals(op=int)
    cpdef void save(self, long long[::1] ranks) noexcept
    @cython.locals(train=int)
    cpdef void load(self, long long[::1] ranks) noexcept
    @cython.locals(op=int)
    cdef bint _differs(self, int train, long long[::1] ranks) noexcept
    @cython.locals(op=int, last=int)
    cdef void _lay(self, int train, long long[::1] ranks) noexcept
    @cython.locals(op=int)
    cpdef bint tighten(self) noexcept
    cdef inline long long _saved(self, int op) noexcept
