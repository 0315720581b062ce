cimport cython

from gare.runtime.rng cimport Rng
from gare.solver.occupancy.headways cimport Headways
from gare.solver.occupancy.route cimport Run
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.search.draft cimport Draft
from gare.solver.station.network cimport Corridor, Step, Stop
from gare.solver.traffic cimport Call

cdef double PREFERRED, ANY_HAND

@cython.final
cdef class Shove:
    cdef Draft draft
    cdef Schedule schedule
    cdef Headways headways
    cdef Rng rng
    cdef list neighbours, stuck
    @cython.locals(corridor=Corridor, trial=Run, run=Run, stop=Stop, preferred=cython.longlong)
    cdef Stop make_way(self, Call call, int most, int tries)
    cdef void _put_back(self, int mark) noexcept
    cdef void _find_neighbours(self, Run trial) noexcept
    @cython.locals(run=Run)
    cdef void _settle_around(self, Run trial) noexcept
    @cython.locals(index=int, trial_index=int, step=Step, other=Step)
    cdef int _hand(self, Run run, Run trial) noexcept

@cython.locals(near=int, far=int)
cdef int _middle(Run run, int index, Step step) noexcept
