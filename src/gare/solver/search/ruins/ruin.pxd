cimport cython

from gare.runtime.rng cimport Rng
from gare.solver.occupancy.headways cimport TrackGroup
from gare.solver.occupancy.route cimport Move, Run, Stay
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.search.draft cimport Draft
from gare.solver.settings cimport Settings
from gare.solver.station.network cimport Corridor, Step, Stop

cdef class Ruin:
    cdef Draft draft
    cdef Schedule schedule
    cdef Settings settings
    cdef Rng rng
    cdef readonly double weight
    cdef bint apply(self) except -1
    @cython.locals(step=Step, group=TrackGroup, move=Move)
    cdef Run run_near(self, Corridor corridor, int time)
    cdef bint take_run_near(self, Corridor corridor, int time) noexcept
    @cython.locals(stay=Stay)
    cdef bint take_stay_near(self, Stop stop, int time, int reach) noexcept
    cdef void push_gates_aside(self, Corridor corridor, int time) noexcept
    @cython.locals(stay=Stay)
    cdef bint _may_regate(self, Run run) noexcept
