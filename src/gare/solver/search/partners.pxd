cimport cython

from gare.solver.occupancy.route cimport Route
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.search.draft cimport Draft
from gare.solver.search.guide cimport Guide
from gare.solver.search.pairs cimport Pairs
from gare.solver.settings cimport PartnerSettings
from gare.solver.traffic cimport Call, Condition, Departure, Rules, Unit

cdef int SHORTLIST
cdef double IMPOSSIBLE

@cython.final
cdef class Partners:
    cdef Pairs pairs
    cdef Draft draft
    cdef Schedule schedule
    cdef Rules rules
    cdef Guide guide
    cdef PartnerSettings settings
    cdef int count
    cdef double budget
    cdef int indices[12]
    cdef double scores[12]
    @cython.locals(unit=Unit, edge=Call, first=int, stolen_from=int, index=int, at=int)
    cdef void list_units(self, Departure departure, bint steal, double budget) noexcept
    @cython.locals(stolen_until=int, index=int, at=int)
    cdef void list_departures(self, Unit unit, bint steal, double budget) noexcept
    @cython.locals(route=Route, cost=double, score=double)
    cdef void _offer_unit(self, Unit unit, Departure departure) noexcept
    @cython.locals(route=Route, cost=double, score=double)
    cdef void _offer_departure(self, Unit unit, Departure departure) noexcept
    @cython.locals(cost=double)
    cdef double _estimate(self, Unit unit, Departure departure, Route victim) noexcept
    cdef int _horizon(self) noexcept
    @cython.locals(partner=Call)
    cdef inline bint _is_paired(self, Call call, int index) noexcept
    @cython.locals(condition=Condition, wasted=int)
    cdef double _thrift(self, Unit unit, Departure departure) noexcept
    @cython.locals(at=int)
    cdef void _shortlist(self, Call call, double score) noexcept
    cdef bint _waits_too_long(self, Unit unit, int wait) noexcept
