cdef int FAR, FOREVER, SERVICE_D, SERVICE_T, MOST_PARKINGS

@cython.final
cdef class Router:
    cdef Ledger ledger
    cdef readonly FailureCache failures
    cdef Schedule schedule
    cdef SolverParameters parameters
    cdef Rng rng
    cdef RouterSettings settings
    cdef StayPool pool
    cdef Half arriving, departing
    cdef HeldTurn held_turn
    cdef WaySearch forward, backward
    cdef RouterRequest request
    cdef Condition condition
    cdef OpenStay early, late
    cdef Stop stop
    cdef int service
    cdef double budget, spent
    cdef double odds[MOST_PARKINGS]
    cdef long long tried
    cdef readonly long long attempts
    cpdef bint is_reachable(self, Call call) noexcept
    @cython.locals(_=int)
    cpdef bint route(self, RouterRequest request) noexcept
    @cython.locals(early=OpenStay, late=OpenStay)
    cdef void _meet_in_place(self) noexcept
    @cython.locals(turn=HeldTurn, onward=Move, coupling=double)
    cdef void _weigh_held(self, OpenStay early, OpenStay late) noexcept
    @cython.locals(service=int, members=cython.longlong, onward=Move, stop=Stop, cost=double, total=double, rate=double)
    @cython.locals(leave=int, ideal=int, hold=int, longest=int, long_rate=double)
    cdef void _weigh(self, OpenStay early, OpenStay late) noexcept
    @cython.locals(stay=Stay)
    cdef bint _can_share(self, OpenStay early, OpenStay late, Stop stop) noexcept
    cdef int _services_left(self, OpenStay early, OpenStay late) noexcept
    cdef bint _offer(self, OpenStay early, OpenStay late, Stop stop, int service, double cost) noexcept
    cdef bint _book_best(self) noexcept
    @cython.locals(early=OpenStay, found=OpenStay, parking=Parking, way=Way, end=int, cost=double)
    cdef bint _stay_to_end(self) noexcept
    @cython.locals(parking=Parking, onward=Corridor, aside=OpenStay)
    cdef OpenStay _step_aside(self, OpenStay here, int until)
    @cython.locals(early=OpenStay, late=OpenStay, services=int, service=int, is_served=bint, spare=int)
    cdef bint _meet_elsewhere(self) noexcept
    cdef int _time_between(self, OpenStay early, OpenStay late) noexcept
    cdef bint _can_wait_at(self, OpenStay here) noexcept
    @cython.locals(stop=Stop)
    cdef int _serve_at(self, OpenStay here, int services) noexcept
    @cython.locals(spare=int)
    cdef bint _has_time_to_park(self, OpenStay early, OpenStay late, int service) noexcept
    @cython.locals(latest=int, spare=int, done=int, shortest=Way, budget=double)
    cdef OpenStay _serve_on_the_way(self, WaySearch search, OpenStay here, OpenStay other, int service, int more)
    @cython.locals(way=Way, spare=int)
    cdef bint _meet_at(self, WaySearch first, OpenStay here, WaySearch second, OpenStay other) noexcept
    @cython.locals(parked=OpenStay, met=OpenStay, onward=Corridor, soonest=int, ideal=int, last=int, reach=int)
    @cython.locals(early=OpenStay, late=OpenStay, budget=double, ours=double, theirs=double)
    cdef bint _meet(
        self, WaySearch first, OpenStay here, Way way, WaySearch second, OpenStay other, Way other_way, int service
    ) noexcept
    @cython.locals(choices=cython.longlong, bit=cython.longlong, tried=bint)
    cdef bint _was_tried(self, OpenStay here, Way way, OpenStay other, Way other_way) noexcept
    @cython.locals(stay=OpenStay, chosen=OpenStay, total=double)
    cdef OpenStay _pick_stay(self, Half half, int before)
    @cython.locals(end=int, is_long=bint)
    cdef Parking _pick_wait(self, OpenStay early, OpenStay late, int service, int spare)
    cdef inline Parking _pick_parking(self, list parkings, int service, int spare, bint long_stay)
    @cython.locals(parking=Parking, total=double, nearness=double, factor=double, draw=double)
    @cython.locals(count=int, chosen=int, at=int, suits=bint)
    cdef Parking _pick_unrefused(self, list parkings, int service, int spare, bint long_stay, int start, int end)
    @cython.locals(shortest=Way, chosen=Way, way=Way, index=int)
    cdef Way _pick_way(self, list ways, int spare)
    @cython.locals(stay=Stay)
    cdef bint _book(self, OpenStay early, OpenStay late, Stop stop, int service) noexcept
    @cython.locals(earliest=int)
    cdef int _pick_day(self, Stay stay) noexcept
