cimport cython

from gare.runtime.rng cimport Rng
from gare.solver.occupancy.route cimport Route
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.router.router cimport Router
from gare.solver.router.request cimport Request
from gare.solver.search.draft cimport Draft
from gare.solver.search.guide cimport Guide
from gare.solver.search.pairs cimport Pairs
from gare.solver.search.partners cimport Partners
from gare.solver.search.room cimport Room
from gare.solver.settings cimport RepairSettings
from gare.solver.traffic cimport Call, Condition, Departure, Rules, Unit

cdef int MOST_RELINKS
cdef double IMPOSSIBLE

@cython.final
cdef class Repair:
    cdef Draft draft
    cdef Schedule schedule
    cdef Rules rules
    cdef Rng rng
    cdef Guide guide
    cdef RepairSettings settings
    cdef list calls
    cdef readonly Router router
    cdef Partners partners
    cdef Room room
    cdef Request request
    cdef Pairs pairs
    @cython.locals(index=int, _=int)
    cdef bint run(self) noexcept
    cdef bint _plant(self, Call seed) noexcept
    cdef bint _pair(self, Call call, Call partner) noexcept
    @cython.locals(unit=Unit)
    cdef bint _refill(self) noexcept
    @cython.locals(spare=Unit, wanted=Departure, units=int, departures=int, gain=double)
    cdef double _leeway(self, Unit unit, Departure departure) noexcept
    cdef inline double _stake(self, Unit unit) noexcept
    cdef double _reuse_gain(self, Departure departure) noexcept
    @cython.locals(former=Route)
    cdef bint _as_before(self, Call call) noexcept
    cpdef bint is_open(self, Call call) noexcept
    @cython.locals(former=Route)
    cdef double _expected(self, Call call) noexcept
    @cython.locals(departure=Departure)
    cdef Departure _next_departure(self)
    @cython.locals(victim=Route)
    cdef double _drift_bonus(self, Call call, Call partner) noexcept
    @cython.locals(partner=Call, bonus=double)
    cdef bint _assign(self, Call call, bint steal) noexcept
    @cython.locals(schedule=Schedule, draft=Draft, mark=int, stale=int, removed=int)
    cdef bint _insert(self, Unit unit, Departure departure) noexcept
    cdef bint _free(self, Call call) noexcept
    @cython.locals(request=Request, settings=RepairSettings, guide=Guide, condition=Condition)
    cdef bint _route(self, Unit unit, Departure departure) noexcept
    @cython.locals(refusals=list, settings=RepairSettings, to_end=int)
    cdef bint _free_room(self, Unit unit, Departure departure) noexcept
    cdef Route _half_to_keep(self, Call call)
    cdef long long _mates_load(self, Call call, Unit unit) noexcept
    @cython.locals(unit=Unit, earliest=Unit, route=Route, at=int, index=int)
    cdef void _relink(self) noexcept
