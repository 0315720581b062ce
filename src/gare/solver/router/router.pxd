cimport cython

from gare.runtime.rng cimport Rng
from gare.solver.occupancy.route cimport Route, Stay
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.router.end cimport End
from gare.solver.router.front cimport Front, Pool, Stand
from gare.solver.router.sweep cimport Sweep
from gare.solver.settings cimport Settings
from gare.solver.station.network cimport Parking, Way
from gare.solver.traffic cimport Call, Condition, Departure, Rules, Stock, Unit

cdef int DAY, FAR, SERVICE_D, SERVICE_T

@cython.final
cdef class Request:
    cdef public Unit unit
    cdef public Departure departure
    cdef public int services, trials
    cdef public double budget, content, move_price
    cdef public long long arrival_room, departure_room
    cdef public Route arrival_former, departure_former

@cython.final
cdef class Router:
    cdef Schedule schedule
    cdef Rules rules
    cdef Rng rng
    cdef Settings settings
    cdef Pool pool
    cdef End arriving, departing
    cdef Sweep forward, backward
    cdef Request request
    cdef Condition condition
    cdef Stand near, far
    cdef double budget
    cdef readonly long long attempts
    cpdef bint is_reachable(self, Call call) noexcept
    @cython.locals(near=Stand, far=Stand)
    cpdef bint route(self, Request request) noexcept
    @cython.locals(request=Request, stock=Stock)
    cdef bint _open_ends(self) noexcept
    @cython.locals(front=Front, other=Front, near=Stand, far=Stand)
    cdef void _meet_in_place(self) noexcept
    @cython.locals(front=Front, services=int, cost=double, rate=double, ideal=int, hold=int, longest=int)
    cdef void _weigh(self, Stand near, Stand far) noexcept
    @cython.locals(stay=Stay)
    cdef bint _rides_through(self, Stand near, Stand far) noexcept
    cdef bint _stay_to_end(self) noexcept
    @cython.locals(near=Front, far=Front, services=int)
    cdef bint _meet_elsewhere(self, int trial) noexcept
    cdef int _time_between(self, Front near, Front far) noexcept
    cdef bint _can_wait_at(self, Front front) noexcept
    @cython.locals(stand=Stand)
    cdef int _serve_at(self, Front front, int services) noexcept
    cdef Front _serve_on_the_way(self, Front near, Front far, int service)
    @cython.locals(way=Way)
    cdef bint _meet_at_end(self, Sweep first, Front front, Sweep second, Front other) noexcept
    @cython.locals(met=Stand)
    cdef bint _meet(self, Sweep first, Front front, Way way, Sweep second, Front other, Way other_way, int service) noexcept
    @cython.locals(front=Front)
    cdef Front _pick_front(self, End end)
    @cython.locals(parking=Parking, chosen=Parking, total=double)
    cdef Parking _pick_parking(self, list parkings, int service, int spare, bint long_stay)
    @cython.locals(shortest=Way, chosen=Way, way=Way)
    cdef Way _pick_way(self, list ways, int spare)
    @cython.locals(stay=Stay)
    cdef bint _book(self, Stand near, Stand far, int service) noexcept
    @cython.locals(front=Front)
    cdef void _clear_services(self) noexcept
    @cython.locals(best=int, most=int, left=int)
    cdef int _pick_day(self, Stay stay) noexcept
