cimport cython

from gare.solver.occupancy.route cimport Route
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.search.draft cimport Draft
from gare.solver.search.guide cimport Guide
from gare.solver.settings cimport PartnerSettings
from gare.solver.traffic cimport Call, Condition, Departure, Rules, Stock, Unit

cdef int DAY, SERVICE_D, SERVICE_T, LINK_DEPTH
cdef double IMPOSSIBLE

@cython.final
cdef class Pairs:
    cdef Draft draft
    cdef Schedule schedule
    cdef Rules rules
    cdef Guide guide
    cdef PartnerSettings settings
    cdef int shunt, freed_slots, services
    cdef double onward
    cdef bint in_convoy
    @cython.locals(gap=int, in_place=double)
    cdef bint is_immediate(self, Unit unit, Departure departure) noexcept
    @cython.locals(condition=Condition, stock=Stock, dbm=int, tbm=int, needed=int, service=int, advised=int)
    @cython.locals(cost=double, onward=double, ahead=double)
    cdef double _estimate(self, Unit unit, Departure departure) noexcept
    @cython.locals(cost=double)
    cdef double estimate(self, Unit unit, Departure departure) noexcept
    @cython.locals(services=int)
    cdef int _advised(self, Unit unit, Departure departure, Stock stock, int needed) noexcept
    @cython.locals(unit=Unit, departure=Departure, condition=Condition, paid=double, cost=double)
    cdef double current(self, Route route) noexcept
    cdef double service_cost(self, int services, int dbm, int tbm) noexcept
    @cython.locals(unit=Unit)
    cdef double uncovered(self, Departure departure) noexcept
    @cython.locals(cost=double)
    cdef double _visit(self, Unit unit, Departure departure, Stock stock, int dbm, int tbm, int services) noexcept
    cdef double _after(self, Departure departure, Stock stock, int dbm, int tbm, int services, int depth) noexcept
    @cython.locals(route=Route, departure=Departure, needed=int, lost=double, cost=double, kept=double)
    cdef double _later(self, Unit unit, Stock stock, int dbm, int tbm, int depth) noexcept
    @cython.locals(departure=Departure, condition=Condition, stock=Stock)
    @cython.locals(dbm=int, tbm=int, needed=int, fewer=double, kept=double)
    cdef int services_to_keep(self, Route route) noexcept
    @cython.locals(wanted=int, last=int, day=int, left=int)
    cdef bint _has_slots(self, Unit unit, Departure departure, Stock stock, int services) noexcept
    @cython.locals(needed=int)
    cdef int needs(self, Unit unit, Departure departure, Stock stock, int dbm, int tbm) noexcept
    @cython.locals(gap=int, work=int, excess=int, rate=double, cost=double)
    cdef double dwell(self, Unit unit, Departure departure, Stock stock, int services, double shunt_price) noexcept
    cdef inline double _dwell(self, Unit unit, Departure departure, Stock stock, int services) noexcept
    @cython.locals(mate=Call, other=Call, same_hand=bint, cost=double)
    cdef double _coupling(self, Unit unit, Departure departure) noexcept
