cimport cython

from gare.runtime.rng cimport Rng
from gare.solver.intervals cimport MultiInterval
from gare.solver.occupancy.buckets cimport Buckets
from gare.solver.occupancy.route cimport Move, Run
from gare.solver.station.network cimport Corridor, Step

cdef int FAR, MOST_NEAR
cdef list BITS

@cython.final
cdef class TrackGroup:
    cdef readonly int following, opposing
    cdef readonly Buckets moves

@cython.final
cdef class Headways:
    cdef readonly list groups
    cdef Rng rng
    cdef readonly int booked, wait, hurry
    cdef long long _near_low[128]
    cdef long long _far_low[128]
    cdef long long _far_high[128]
    @cython.locals(group=TrackGroup)
    cpdef void add(self, Move move) noexcept
    @cython.locals(index=int, step=Step, move=Move)
    cdef void book(self, Run run) noexcept
    @cython.locals(move=Move, group=TrackGroup)
    cdef void release(self, Run run) noexcept
    @cython.locals(step=Step)
    cpdef long long reach(self, Corridor corridor, int time, int sign, long long members) noexcept
    cpdef long long reach_back(self, Corridor corridor, int time, int sign, long long members) noexcept
    cpdef void keep_open(self, Corridor corridor, long long origin, long long target, MultiInterval starts) noexcept
    @cython.locals(step=Step, group=TrackGroup, move=Move)
    cdef int _until_next_move(self, Corridor corridor, int time) noexcept
    @cython.locals(group=TrackGroup, move=Move, low=cython.longlong, up_to=cython.longlong, reached=cython.longlong)
    cdef long long _cross(self, Step step, int time, int sign, long long links) noexcept
    @cython.locals(index=int, step=Step, near=cython.longlong, far=cython.longlong)
    cdef bint is_clear(self, Run run) noexcept
    cdef bint draw_gates(self, Run run, int lean) noexcept
    cdef long long _draw(self, Run run, int index, long long links, int lean, list drawn) noexcept
    cdef int pick(self, long long mask, int lean) noexcept
