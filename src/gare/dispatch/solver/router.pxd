cimport cython

from gare.dispatch.solver.network cimport Network
from gare.dispatch.solver.schedule cimport DispatchSchedule
from gare.dispatch.solver.windows cimport Windows
from gare.runtime.rng cimport Rng

cdef long long NEVER
cdef int DEPTH_BITS, NONE
cdef double TIE

@cython.final
cdef class Label:
    cdef int op, parent, victim, held, previous_hold
    cdef long long time, rank, closes, free, due, limit, victim_lead, held_until, all_held
    cdef double cost, promise, charge

@cython.final
cdef class DispatchRouter:
    cdef Network network
    cdef DispatchSchedule schedule
    cdef Rng rng
    cdef Windows windows
    cdef list labels
    cdef int size, width, shunned, near
    cdef int[::1] begin, path
    cdef long long reach, far_rank
    cdef double courtesy, caution, haste, noise

    @cython.locals(op=int, far=int, first=int, stop=int, best=int)
    cdef bint insert(self, int train, double budget) noexcept
    cdef void _set_out(self) noexcept
    @cython.locals(best=int, index=int)
    cdef int _cheapest(self, int op) noexcept
    @cython.locals(best=int, index=int, k=int, due=cython.longlong, time=cython.longlong, cost=double, least=double)
    cdef int _cheapest_into(self, int far) noexcept
    cdef inline void _take_window(self, Label label) noexcept
    cdef inline Label _label(self, int index)
    @cython.locals(first=int, is_first=bint, k=int, index=int)
    @cython.locals(rank=cython.longlong, time=cython.longlong, closes=cython.longlong, toll=double)
    cdef void _reach(self, int op, bint is_last, double budget) noexcept
    cdef inline double _cost_ahead(self, int op, long long time) noexcept
    @cython.locals(rank=cython.longlong, time=cython.longlong, leaves=cython.longlong, holds=int)
    @cython.locals(cost=double, charge=double, promise=double, paid=double, again=bint)
    cdef inline void _step(self, int index, int op, double toll, double budget) noexcept
    cdef inline double _charge(self, int train, long long held, long long late) noexcept
    @cython.locals(bit=cython.longlong)
    cdef inline long long _bit(self, int train) noexcept
    cdef inline double _charged(self, Label label, int holds, int train) noexcept
    cdef inline long long _behind_opener(self, int holds, long long time) noexcept
    @cython.locals(worst=int, index=int)
    cdef inline int _make_room(self, int op, long long time, double cost, double promise) noexcept
    @cython.locals(length=int, k=int, previous=int)
    cdef int _place(self, int index) noexcept
