cimport cython

from gare.dispatch.solver.network cimport Network
from gare.dispatch.solver.router cimport DispatchRouter
from gare.dispatch.solver.schedule cimport DispatchSchedule
from gare.runtime.rng cimport Rng

cdef long long NEVER, ANY_TIME
cdef int DEPTH_BITS, NONE
cdef double UNLIMITED, TIE_BREAK

@cython.final
cdef class DispatchAnnealer:
    cdef Network network
    cdef readonly Rng rng
    cdef DispatchSchedule schedule
    cdef DispatchRouter router
    cdef long long[::1] floor, known_wait
    cdef readonly object best
    cdef readonly long long best_total
    cdef int[::1] chosen, focus
    cdef long long since, until, opens, closes, section
    cdef public int spared, ahead, behind
    cdef public double new_waiting
    cdef int count, most_removed, width
    cdef double boldness, one_more, shortest_span, longest_span, waiting, long_waiting, in_window, upstream, keep_times, shun
    cdef double least_reach, most_reach, far_reach, courtesy, caution, span_caution, haste, noise, noisy
    cdef double reversal_boldness, reversal_long_cuts

    @cython.locals(margin=cython.longlong, since=cython.longlong)
    cdef bint _mend(self, int train) noexcept
    cpdef void record(self)
    @cython.locals(op=int, blocker=int)
    cpdef list note_waits(self)
    cpdef bint reverse(self, int op, int blocker, int attempts)
    @cython.locals(ceiling=double)
    cpdef void run(self, int steps, double temperature, double long_cuts, double boldness)
    @cython.locals(k=int, owed=cython.longlong)
    cdef bint _step(self, double ceiling, double temperature) noexcept
    cdef inline bint _has_harmed(self, int train) noexcept
    cdef inline bint _keeps_order(self) noexcept
    cdef inline long long _owed(self, int train) noexcept
    @cython.locals(allowance=double, caution=double)
    cdef bint _insert(self, int train, double ceiling, double temperature) noexcept
    cdef inline long long _sections(self, double least, double most) noexcept
    @cython.locals(k=int, train=int, op=int)
    cdef void _choose(self, double long_cuts) noexcept
    @cython.locals(before=cython.longlong, after=cython.longlong)
    cdef void _choose_span(self, int op, double long_cuts) noexcept
    cdef inline long long _ready(self, int op) noexcept
    @cython.locals(op=int, picked=int, seen=double, weight=double)
    cdef int _some_wait(self, int train) noexcept
    @cython.locals(blocker=int, cause=int)
    cdef int _cause(self, int op) noexcept
    @cython.locals(use=int, before=int)
    cdef int _blocker(self, int op) noexcept
    @cython.locals(k=int)
    cdef inline bint _is_chosen(self, int train) noexcept
    cdef inline bint _is_in_span(self, int op) noexcept
    @cython.locals(op=int, use=int, side=int, other=int, gap=cython.longlong, distance=double, blur=double)
    cdef int _neighbour(self, int train) noexcept
    cdef inline long long _gap(self, int use, int later) noexcept
    @cython.locals(op=int, picked=int, seen=int)
    cdef int _some_choice(self, int train) noexcept
