cimport cython

from gare.runtime.rng cimport Rng
from gare.solver.occupancy.route cimport Stay
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.search.draft cimport Draft
from gare.solver.settings cimport Settings
from gare.solver.station.network cimport Corridor, Stop

cdef class Ruin:
    cdef Draft draft
    cdef Schedule schedule
    cdef Settings settings
    cdef Rng rng
    cdef readonly double weight
    cdef bint apply(self) except -1
    cdef bint take_run_near(self, Corridor corridor, int time) noexcept
    @cython.locals(stay=Stay)
    cdef bint take_stay_near(self, Stop stop, int time, int reach) noexcept
    cdef void push_gates_aside(self, Corridor corridor, int time) noexcept
