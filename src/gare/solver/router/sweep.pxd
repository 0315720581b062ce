cimport cython

from gare.solver.occupancy.headways cimport Headways
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.router.end cimport End
from gare.solver.router.front cimport Front, Pool, Stand
from gare.solver.settings cimport Settings
from gare.solver.station.network cimport Corridor, Stop, Way

cdef int FAR
cdef double EPSILON

@cython.final
cdef class Sweep:
    cdef End end
    cdef Pool pool
    cdef Settings settings
    cdef Schedule schedule
    cdef Headways headways
    cdef Way way
    cdef Front goal, found
    cdef Corridor onward
    cdef int sign, probes, earliest, latest, service, leave_from, leave_at, leave_until
    cdef long long wanted, size
    cdef double budget
    cdef void expect(self, Corridor onward, int service, long long size, int earliest, int ideal, int latest) noexcept
    @cython.locals(allowed=cython.longlong, serving=cython.longlong)
    cdef Front park(self, Front front, Way way, double budget)
    @cython.locals(stand=Stand)
    cdef Front remain(self, Front front)
    @cython.locals(stand=Stand)
    cdef Front meet(self, Front front, Way way, Front goal, double budget)
    cdef int first_exit(self, Front front, Corridor onward) noexcept
    cdef int _least_stay(self, int side, Corridor onward, int hold, int service) noexcept
    cdef Front _run(self, Front front, Way way, double budget)
    @cython.locals(corridor=Corridor, stops_left=int, later=int, sooner=int, forward=bint)
    cdef void _scan(self, Front front, int level, int remaining) noexcept
    @cython.locals(corridor=Corridor, wanted=cython.longlong)
    cdef int _probe(self, Front front, int level, int remaining, int time, double dwell, bint forward) noexcept
    @cython.locals(corridor=Corridor, stop=Stop)
    cdef void _arrive(self, Stand stand, int level, int remaining, int time, double cost, long long targets) noexcept
    @cython.locals(stop=Stop, good=int)
    cdef void _choose_stops(self, Front front, Stand previous, double cost, long long targets) noexcept
    @cython.locals(stand=Stand, longest=int)
    cdef void _find_exits(self, Front front, int side) noexcept
    cdef void _find_last_exits(self, Stand stand) noexcept
    cdef void _keep_exits(self, Stand stand, int side, int earliest, int latest) noexcept
