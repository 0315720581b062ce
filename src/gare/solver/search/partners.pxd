cimport cython

from gare.solver.occupancy.route cimport Route
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.search.draft cimport Draft
from gare.solver.search.guide cimport Guide
from gare.solver.settings cimport Settings
from gare.solver.traffic cimport Call, Condition, Departure, Rules, Stock, Unit

cdef int DAY, SERVICE_D, SERVICE_T, SHORTLIST, LINK_DEPTH
cdef double NEVER

@cython.final
cdef class Partners:
    cdef Draft draft
    cdef Schedule schedule
    cdef Rules rules
    cdef Guide guide
    cdef Settings settings
    cdef int shunt, count, dbm, tbm
    cdef int indices[12]
    cdef double scores[12]
    cdef void weigh_links(self, Departure departure) noexcept
    @cython.locals(edge=Call, unit=Unit)
    cdef void list_units(self, Departure departure, bint steal) noexcept
    @cython.locals(departure=Departure)
    cdef void list_departures(self, Unit unit, bint steal) noexcept
    cdef void _offer_unit(self, Unit unit, Departure departure, bint steal) noexcept
    cdef bint _was_with(self, Unit unit, Departure departure) noexcept
    cdef Unit _first_spare(self)
    cdef Departure _first_wanted(self)
    @cython.locals(dbm=int, tbm=int)
    cdef double _theft(self, Route victim, int extra_wait, Unit unit, Departure departure) noexcept
    cdef void _shortlist(self, Call call, double score) noexcept
    @cython.locals(condition=Condition, rules=Rules, stock=Stock, gap=int, cost=double, work=int, slots=int, dbm=int, tbm=int)
    cdef double _estimate(self, Unit unit, Departure departure) noexcept
    @cython.locals(left=int)
    cdef bint can_service(self, Unit unit, Departure departure, int slots, int work) noexcept
    @cython.locals(gap=int, rate=double)
    cdef double _dwell(self, Unit unit, Departure departure, int work) noexcept
    @cython.locals(mate=Call, other=Call, same_hand=bint)
    cdef double _coupling(self, Unit unit, Departure departure) noexcept
