cimport cython

from gare.solver.occupancy.route cimport Route, Run, Stay
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.revision.resumption cimport Resumption
from gare.solver.router.open_stay cimport OpenStay, Pool
from gare.solver.router.request cimport Request
from gare.solver.settings cimport RouterSettings
from gare.solver.station.network cimport Corridor, Stop
from gare.solver.traffic cimport Call, Rules, Stock, Unit

cdef int FOREVER
cdef long long TRAIN_COUNT

@cython.final
cdef class Half:
    cdef readonly Schedule schedule
    cdef Rules rules
    cdef Pool pool
    cdef RouterSettings settings
    cdef Request request
    cdef Call call
    cdef Stock stock
    cdef Stay trial
    cdef Resumption resumption
    cdef bint resumes
    cdef list stays
    cdef readonly int sign, trains
    cdef long long load
    @cython.locals(corridor=Corridor)
    cdef bint is_reachable(self, Call call) noexcept
    @cython.locals(former=Route, host=Route)
    cdef bint open(self, Request request, Call call, Stock stock) noexcept
    @cython.locals(here=OpenStay)
    cdef void _start(self, Unit unit, Route former) noexcept
    @cython.locals(resumption=Resumption, here=OpenStay)
    cdef void _resume(self, Unit unit, Route former) noexcept
    @cython.locals(corridor=Corridor, here=OpenStay, members=cython.longlong, time=int)
    cdef void _take_platforms(self) noexcept
    cdef void _call_at(self, OpenStay here) noexcept
    cdef inline Stay _stay(self, Route route, int index)
    cdef inline Run _run(self, Route route, int index)
    @cython.locals(model=Stay, before=Stay, run=Run, corridor=Corridor, previous=OpenStay)
    @cython.locals(index=int, time=int, rank=int)
    cdef void _follow(self, Route route, OpenStay here, int first, bint is_host, int offset) noexcept
    cdef double _appeal(self, Stay model) noexcept
    @cython.locals(members=cython.longlong)
    cdef bint _may_take(self, Run run, Stop stop) noexcept
    @cython.locals(onward=Run, stay=Stay, rank=int, side=int)
    cdef bint _may_pass(self, OpenStay here, Stay model, bint is_host) noexcept
    cdef double _coupling(self, Run earlier, Run later, int service) noexcept
    @cython.locals(other=Stay, early=int)
    cdef void _hold(self, OpenStay here, Run run, Stay model) noexcept
    cdef double parting_cost(self, OpenStay here) noexcept
    @cython.locals(stay=Stay)
    cdef Stay try_stay(self, OpenStay here, int leave, int side)
    @cython.locals(previous=OpenStay, before=Stop, run=Run, rank=int, sign=int, left=int, origin=cython.longlong)
    cdef void trace(self, OpenStay here, Stay stay, list stays) noexcept
