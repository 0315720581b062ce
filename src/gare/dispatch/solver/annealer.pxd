cimport cython

from gare.dispatch.solver.network cimport Network
from gare.dispatch.solver.router cimport Router
from gare.dispatch.solver.schedule cimport Schedule
from gare.runtime.rng cimport Rng

cdef int NONE
cdef double UNLIMITED, TIE_BREAK

@cython.final
cdef class Annealer:
    cdef Network network
    cdef Rng rng
    cdef readonly Schedule schedule
    cdef Router router
    cdef long long[::1] floor, best
    cdef readonly long long best_total
    cdef int[::1] chosen, focus
    cdef int count, most_removed, most_repairs, width
    cdef double one_more, keep_times, shun, courtesy, caution, noise, reach

    cpdef void record(self) noexcept
    @cython.locals(ceiling=double)
    cpdef void run(self, int steps, double temperature)
    @cython.locals(k=int, absent=cython.longlong)
    cdef bint _step(self, double ceiling, double temperature) noexcept
    @cython.locals(allowance=double)
    cdef bint _insert(self, int train, double ceiling, double temperature) noexcept
    @cython.locals(k=int)
    cdef void _choose(self, int most, double one_more) noexcept
    cdef inline void _take(self, int train) noexcept
    @cython.locals(k=int)
    cdef inline bint _is_chosen(self, int train) noexcept
    @cython.locals(op=int, use=int, side=int, other=int, gap=cython.longlong, distance=double, blur=double)
    cdef int _neighbour(self, int train) noexcept
    cdef inline long long _gap(self, int use, int later) noexcept
    @cython.locals(op=int, picked=int, seen=int)
    cdef int _some_operation(self, int train) noexcept
    @cython.locals(k=int, most=cython.longlong, harm=cython.longlong)
    cdef int _most_harmed(self) noexcept
