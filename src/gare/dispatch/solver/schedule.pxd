cimport cython

from gare.dispatch.solver.containers cimport Agenda, Journal
from gare.dispatch.solver.network cimport Network

cdef long long NEVER
cdef int DEPTH_BITS, OFF_PATH

@cython.final
cdef class Schedule:
    cdef Network network
    cdef int end, disturbances
    cdef Journal rank, following, preceding, cost, later, earlier
    cdef long long[::1] time
    cdef readonly long long total
    cdef long long committed_total
    cdef int[::1] finger, disturbed
    cdef signed char[::1] is_disturbed, moved
    cdef Agenda agenda

    cdef bint has(self, int train) noexcept
    @cython.locals(op=int, use=int)
    cdef void remove(self, int train) noexcept
    @cython.locals(use=int)
    cdef void extend(self, int previous, int op, long long rank) noexcept
    @cython.locals(use=int, head=int)
    cdef int seek(self, int resource, long long rank) noexcept
    @cython.locals(rank=cython.longlong)
    cdef long long released(self, int use) noexcept
    @cython.locals(k=int)
    cdef bint settle(self) noexcept
    cdef inline long long _after(self, int op, long long gap) noexcept
    @cython.locals(rank=cython.longlong, use=int)
    cdef inline long long _earliest(self, int op) noexcept
    @cython.locals(use=int, waiting=int, change=cython.longlong)
    cdef inline void _move(self, int op, long long rank) noexcept
    cdef inline void _disturb(self, int op) noexcept
    cdef void commit(self) noexcept
    @cython.locals(k=int)
    cdef void rollback(self) noexcept
    cdef void _close(self, bint keep) noexcept
    @cython.locals(op=int)
    cpdef void save(self, long long[::1] ranks) noexcept
