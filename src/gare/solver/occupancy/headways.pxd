cimport cython

from gare.runtime.rng cimport Rng
from gare.solver.intervals cimport MultiInterval
from gare.solver.occupancy.buckets cimport Buckets
from gare.solver.occupancy.moves cimport Bucket, TrackGroup
from gare.solver.occupancy.route cimport Run
from gare.solver.station.network cimport Corridor, Step

cdef int FAR, MOST_NEAR
cdef list BITS

@cython.final
cdef class Headways:
    cdef readonly list groups
    cdef Rng rng
    cdef Buckets runs
    cdef readonly int booked, longest, wait, hurry
    cdef long long _near_low[128]
    cdef long long _far_low[128]
    cdef long long _far_high[128]
    cdef void book(self, Run run) noexcept
    cdef void release(self, Run run) noexcept
    @cython.locals(index=int, step=Step, group=TrackGroup, link=int, onward=int, near=int, far=int)
    cdef void _change(self, Run run, bint present) noexcept
    @cython.locals(runs=list, run=Run)
    cpdef list runs_near(self, Corridor corridor, int time)
    @cython.locals(step=Step, other=Step, group=TrackGroup)
    cdef bint _meets(self, Run run, Corridor corridor, int time) noexcept
    @cython.locals(step=Step)
    cpdef long long reach(self, Corridor corridor, int time, int sign, long long members) noexcept
    cpdef long long reach_back(self, Corridor corridor, int time, int sign, long long members) noexcept
    cpdef void keep_open(self, Corridor corridor, long long origin, long long target, MultiInterval starts) noexcept
    @cython.locals(step=Step, group=TrackGroup)
    cdef int _until_next_move(self, Corridor corridor, int time) noexcept
    @cython.locals(group=TrackGroup)
    cdef long long _cross(self, Step step, int time, int sign, long long links) noexcept
    @cython.locals(up_to=cython.longlong)
    cdef long long _note(self, int slot, Step step, int a, int b) noexcept
    @cython.locals(reached=cython.longlong)
    cdef long long _channels(self, Step step, long long links, int count) noexcept
    @cython.locals(index=int, step=Step, near=cython.longlong, far=cython.longlong)
    cdef bint is_clear(self, Run run) noexcept
    cdef bint draw_gates(self, Run run, int lean) noexcept
    cdef long long _draw(self, Run run, int index, long long links, int lean, list drawn) noexcept
    cdef int pick(self, long long mask, int lean) noexcept
