cimport cython

from gare.runtime.rng cimport Rng
from gare.solver.occupancy.route cimport Route
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.router.router cimport Request, Router
from gare.solver.search.draft cimport Draft
from gare.solver.search.guide cimport Guide
from gare.solver.search.partners cimport Partners
from gare.solver.search.shove cimport Shove
from gare.solver.settings cimport Settings
from gare.solver.traffic cimport Call, Condition, Departure, Rules, Unit

cdef int SERVICE_D, SERVICE_T, MOST_RELINKS

@cython.final
cdef class Repair:
    cdef Draft draft
    cdef Schedule schedule
    cdef Rules rules
    cdef Rng rng
    cdef Guide guide
    cdef Settings settings
    cdef list calls
    cdef readonly Router router
    cdef Partners partners
    cdef Shove shove
    cdef Request request
    cdef double limit
    cdef bint run(self, double limit) noexcept
    cdef bint _plant(self, Call seed, Call partner) noexcept
    cdef bint _pair(self, Call call, Call partner) noexcept
    @cython.locals(unit=Unit)
    cdef bint _refill(self) noexcept
    @cython.locals(spare=Unit, wanted=Departure, units=int, departures=int, gain=double)
    cdef double _leeway(self, Unit unit, Departure departure) noexcept
    cdef double _extra_gain(self, Departure departure) noexcept
    @cython.locals(most=bint)
    cdef bint _is_open(self, Call call) noexcept
    @cython.locals(departure=Departure)
    cdef Departure _next_departure(self)
    @cython.locals(partner=Call)
    cdef bint _assign(self, Call call, bint steal) noexcept
    @cython.locals(schedule=Schedule, draft=Draft, mark=int, stale=int, removed=int)
    cdef bint _insert(self, Unit unit, Departure departure) noexcept
    cdef bint _free(self, Call call) noexcept
    @cython.locals(request=Request, settings=Settings)
    cdef bint _route(self, Unit unit, Departure departure) noexcept
    cdef Route _half_to_keep(self, Call call)
    cdef long long _room(self, Call call, Unit unit) noexcept
    @cython.locals(possible=bint, needed=int, ahead=int)
    cdef int _services(self, Unit unit, Departure departure) noexcept
    @cython.locals(unit=Unit, earliest=Unit, route=Route, condition=Condition)
    cdef bint _relink(self) noexcept
