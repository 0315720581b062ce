cimport cython

from gare.dispatch.solver.network cimport Network
from gare.dispatch.solver.schedule cimport DispatchSchedule

cdef long long NEVER
cdef int DEPTH_BITS, NOBODY, OFF_PATH

@cython.final
cdef class Windows:
    cdef Network network
    cdef DispatchSchedule schedule
    cdef int[::1] behind
    cdef long long[::1] latest_free, latest, to_go
    cdef int op, train, opener, victim
    cdef long long opens, closes, ready, free, due, limit, opener_lead, victim_lead

    @cython.locals(use=int)
    cdef bint start(self, int op, long long rank) noexcept
    @cython.locals(use=int)
    cdef void stay(self, int op) noexcept
    cdef bint advance(self) noexcept
    @cython.locals(use=int)
    cdef inline void _pass(self, long long rank) noexcept
    @cython.locals(use=int)
    cdef bint _find(self) noexcept
    @cython.locals(use=int)
    cdef inline void _describe(self) noexcept
    @cython.locals(ready=cython.longlong)
    cdef inline void _follow(self, int use) noexcept
    cdef inline void _precede(self, int op, long long release) noexcept
    @cython.locals(op=int, latest_free=cython.longlong, latest=cython.longlong, to_go=cython.longlong)
    cdef void measure(self, int train) noexcept
