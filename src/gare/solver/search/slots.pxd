cimport cython

from gare.runtime.rng cimport Rng
from gare.solver.occupancy.route cimport Route, Stay
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.search.draft cimport Draft
from gare.solver.traffic cimport Call

cdef int DAY, DRAWS

@cython.final
cdef class Slots:
    cdef Draft draft
    cdef Schedule schedule
    cdef Rng rng
    cdef list calls_by_day
    @cython.locals(day=int, left=int, calls=list, route=Route, _=int)
    cdef void free_one(self, Call call, int reach) noexcept
    cdef int _day_of(self, int time) noexcept

@cython.locals(stay=Stay)
cdef bint _holds_slot(Route route, int day) noexcept
