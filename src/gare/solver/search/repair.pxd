cimport cython

from gare.runtime.rng cimport Rng
from gare.solver.occupancy.route cimport Route
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.router.router cimport Request, Router
from gare.solver.search.draft cimport Draft
from gare.solver.search.partners cimport Partners
from gare.solver.settings cimport Settings
from gare.solver.traffic cimport Call, Condition, Departure, Rules, Unit

cdef int SERVICE_D, SERVICE_T, MOST_RELINKS

@cython.final
cdef class Repair:
    cdef Draft draft
    cdef Schedule schedule
    cdef Rules rules
    cdef Rng rng
    cdef Settings settings
    cdef list calls
    cdef readonly Router router
    cdef Partners partners
    cdef Request request
    cdef bint run(self, double limit) noexcept
    @cython.locals(unit=Unit)
    cdef bint _refill(self, double limit) noexcept
    @cython.locals(unit=Unit, departure=Departure)
    cdef double _most_to_gain(self) noexcept
    @cython.locals(departure=Departure)
    cdef Departure _next_departure(self)
    @cython.locals(partner=Call, unit=Call, departure=Call)
    cdef bint _assign(self, Call call, bint steal) noexcept
    @cython.locals(of_departure=Route, mark=int, stale=int)
    cdef bint _insert(self, Unit unit, Departure departure) noexcept
    cdef void _invite_mates(self, Unit unit, Departure departure) noexcept
    @cython.locals(request=Request, settings=Settings)
    cdef bint _route(self, Unit unit, Departure departure, Route of_unit, Route of_departure) noexcept
    cdef Route _half_to_keep(self, Call call, Route former)
    cdef long long _room(self, Call call, Unit unit) noexcept
    @cython.locals(possible=bint)
    cdef int _services(self, Unit unit, Departure departure) noexcept
    @cython.locals(unit=Unit, earliest=Unit, route=Route, condition=Condition)
    cdef bint _relink(self) noexcept
