cimport cython

from gare.runtime.rng cimport Rng
from gare.solver.occupancy.route cimport Route, Run, Stay
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.search.guide cimport Guide
from gare.solver.settings cimport Settings
from gare.solver.traffic cimport Call, Departure, Unit

cdef int FAR

@cython.final
cdef class Draft:
    cdef readonly Schedule schedule
    cdef readonly Settings settings
    cdef readonly Guide guide
    cdef readonly Rng rng
    cdef list removed, wanted, spare
    cdef readonly list calls
    cdef Call seed, partner
    cdef bint steal
    cdef int start, end, focus, cursor
    cdef void clear(self) noexcept
    cdef bint spans(self, Unit unit, Departure departure) noexcept
    cpdef bint owns(self, Route route) noexcept
    @cython.locals(call=Call)
    cpdef list routes(self)
    @cython.locals(route=Route)
    cdef Route former(self, Call call)
    cdef void move_on(self) noexcept
    cdef Call any_call(self)
    cdef Route any_route(self)
    cdef bint take(self, Route route) noexcept
    cdef void note(self, Route route) noexcept
    @cython.locals(route=Route)
    cdef void put_back(self, int count) noexcept
    @cython.locals(stay=Stay)
    cdef bint owns_convoy(self, Run run) noexcept
    @cython.locals(stay=Stay)
    cdef bint take_convoy(self, Run run) noexcept
    @cython.locals(mate=Call)
    cdef void invite_mates(self, Call call) noexcept
    cdef bint take_with_mates(self, Route route) noexcept
