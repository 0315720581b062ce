cimport cython

from gare.runtime.rng cimport Rng
from gare.solver.occupancy.headways cimport Headways
from gare.solver.occupancy.route cimport Route, Stay
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.search.draft cimport Draft
from gare.solver.settings cimport RuinSettings
from gare.solver.station.network cimport Corridor, Stop

cdef class Ruin:
    cdef Draft draft
    cdef Schedule schedule
    cdef RuinSettings settings
    cdef Rng rng
    cdef double weight, trend, odds
    cdef double weight_at(self, double progress) noexcept
    cdef bint apply(self) except -1
    cdef bint take_with_mates(self, Route route) noexcept
    cdef void take_mates(self, Route route, double chance) noexcept
    @cython.locals(headways=Headways)
    cdef bint take_run_near(self, Corridor corridor, int time) noexcept
    @cython.locals(stay=Stay)
    cdef bint take_stay_near(self, Stop stop, int time, int reach) noexcept
