cimport cython

from gare.solver.occupancy.route cimport Route, Run, Stay
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.router.front cimport Front, Pool, Stand
from gare.solver.station.network cimport Corridor, Stop
from gare.solver.traffic cimport Call, Rules, Stock, Unit

cdef int FAR

@cython.final
cdef class End:
    cdef readonly Schedule schedule
    cdef Rules rules
    cdef Pool pool
    cdef Call call
    cdef Stock stock
    cdef Route host
    cdef list fronts
    cdef readonly int sign, trains
    cdef long long size
    @cython.locals(corridor=Corridor)
    cdef bint is_reachable(self, Call call) noexcept
    cdef bint open(self, Call call, Stock stock, long long room, Route former) noexcept
    cdef bint open_initial(self, Unit unit) noexcept
    @cython.locals(corridor=Corridor, stop=Stop, members=cython.longlong)
    cdef void _take_platforms(self) noexcept
    cdef void _dwell_at(self, Front front) noexcept
    @cython.locals(stay=Stay, previous=Stand, count=int, goal=int, index=int, cost=double, offset=int, sign=int)
    cdef void _follow(self, Route route, bint riding) noexcept
    @cython.locals(stay=Stay, goal=int, longest=int)
    cdef int _longest_stay(self, Route route) noexcept
    @cython.locals(members=cython.longlong)
    cdef bint _may_take(self, Stay stay, Run run, bint riding) noexcept
    @cython.locals(stand=Stand)
    cdef bint _may_pass(self, Front front, Stay stay, bint riding) noexcept
    cdef void _price_coupling(self, Stand stand, Stay host) noexcept
    @cython.locals(front=Front, previous=Stand, run=Run, rank=int)
    cdef void trace(self, Stand stand, Stay stay, list stays) noexcept
