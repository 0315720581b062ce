cdef int MOST_EVICTED, MOST_HOLDS
cdef double IMPOSSIBLE

@cython.final
cdef class Placing:
    cdef Draft draft
    cdef OperatingSettings settings
    cdef Ledger ledger
    cdef Objective objective
    cdef Rng rng
    cdef Eviction eviction
    cdef Stay stay
    cdef Unit unit
    cdef DepartureCall departure
    cdef int come, go
    cdef double budget, total
    cdef Stop former, stop
    cdef Corridor entry, leaving
    @cython.locals(former=Itinerary, longest=int)
    cdef bint make_way(self, Unit unit, DepartureCall departure, double budget, RouterRequest request) noexcept
    @cython.locals(former=Itinerary)
    cdef int _former_time(self, Call call) noexcept
    cdef double _odds(self, double cost) noexcept
    @cython.locals(unit=Unit, entry=Corridor, members=cython.longlong, entered=cython.longlong)
    cdef void _draw_platform(self) noexcept
    @cython.locals(leaving=Corridor, left=cython.longlong)
    cdef void _weigh_ways_out(self, Corridor entry, Group group, long long members, long long entered) noexcept
    @cython.locals(stay=Stay, stop=Stop, cost=double, weight=double)
    cdef void _weigh_stops(
        self, Corridor entry, Corridor leaving, Group group, long long members, long long entered, long long left
    ) noexcept
    cdef double _platform_cost(self, Call call, Stop stop) noexcept
    @cython.locals(track=Track, other=Stay, factor=double)
    cdef double _room_on(self, Stop stop, Stay stay) noexcept
    @cython.locals(stay=Stay, unit=Unit, units=int)
    cdef Stay _stay(self, Corridor entry, Corridor leaving)
    @cython.locals(unit=Unit, departure=DepartureCall, entry=Corridor, leaving=Corridor, changing=Call)
    @cython.locals(least=int, earliest=int)
    cdef bint _draw_times(self, Stop stop) noexcept
    @cython.locals(step=Step, chosen=int, number=int, interval=int, span=int, time=int, total=double, cost=double, weight=double)
    cdef int _draw_time(self, Call call, Corridor corridor, Stop stop, int earliest, int former, bint changes) noexcept
    @cython.locals(start=int, moves=list, move=Move, rider=Stay, other=Itinerary, factor=double)
    cdef double _openness(self, Call call, Corridor corridor, Stop stop, int time) noexcept
    @cython.locals(eviction=Eviction, entry=Corridor, leaving=Corridor)
    cdef bint _clear(self, Stop stop) noexcept
