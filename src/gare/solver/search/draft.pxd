cimport cython

from gare.runtime.rng cimport Rng
from gare.solver.occupancy.route cimport Route, Run, Stay
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.search.guide cimport Guide
from gare.solver.traffic cimport Call, Departure, Unit

@cython.final
cdef class Draft:
    cdef readonly Schedule schedule
    cdef readonly Guide guide
    cdef readonly Rng rng
    cdef list removed, wanted, spare, planned_units, planned_departures
    cdef list window
    cdef readonly bytearray hopeless
    cdef Call seed
    cdef double limit, credit
    cdef bint steal, is_first_plan, drifts, keeps_pairs, restores
    cdef void clear(self, double limit) noexcept
    cdef void plan(self, Unit unit, Departure departure, bint is_hard) noexcept
    @cython.locals(route=Route)
    cdef Route former(self, Call call)
    cdef Call any_call(self)
    cdef Route any_route(self)
    @cython.locals(cost=double)
    cdef bint take(self, Route route) noexcept
    cdef void note(self, Route route) noexcept
    @cython.locals(route=Route)
    cdef void put_back(self, int count) noexcept
    @cython.locals(stay=Stay)
    cdef bint take_convoy(self, Run run) noexcept
    @cython.locals(mate=Call)
    cdef void invite_mates(self, Call call) noexcept
