cdef int FOREVER, OTHER_EXITS
cdef double EPSILON

@cython.final
cdef class WaySearch:
    cdef Ledger ledger
    cdef Half half
    cdef StayPool pool
    cdef FailureCache failures
    cdef RouterSettings settings
    cdef Rng rng
    cdef BlockedIntervals blocked_in_transit
    cdef Way way
    cdef Stop stop
    cdef OpenStay goal, found
    cdef Corridor onward
    cdef int sign, probes, earliest, latest, later, sooner, service, leave_from, leave_at, leave_until
    cdef long long wanted, load
    cdef double budget
    cdef void expect(self, Corridor onward, int service, long long load, int earliest, int ideal, int latest) noexcept
    @cython.locals(allowed=cython.longlong, serving=cython.longlong)
    cdef OpenStay park(self, OpenStay here, Way way, double budget)
    @cython.locals(entry=int, leave=int, core=OpenStay, stay=Stay, stop=Stop, members=cython.longlong)
    cdef bint _has_room(self, OpenStay here, Way way) noexcept
    cdef bint can_remain(self, OpenStay here) noexcept
    cdef OpenStay meet(self, OpenStay here, Way way, OpenStay goal, int least, double budget)
    @cython.locals(here=OpenStay, stop=Stop, earliest=int, latest=int)
    cdef void prepare(self) noexcept
    @cython.locals(last=int)
    cdef inline int _last_worth_trying(self, OpenStay here, int earliest) noexcept
    @cython.locals(limit=int, side=int, time=int)
    cdef int _last_exit(self, OpenStay here, Stop stop, int earliest, int latest) noexcept
    @cython.locals(corridor=Corridor, last=int, targets=cython.longlong)
    @cython.locals(earliest=int, ideal=int, later=int, sooner=int, longer=double, shorter=double)
    cdef double least_cost(self, OpenStay here, Way way) noexcept
    cdef int ready_at(self, OpenStay here) noexcept
    cdef int least_stay(self, OpenStay here, Corridor onward) noexcept
    @cython.locals(least=int)
    cdef int _least_stay(self, int side, Corridor onward, int hold, int service) noexcept
    cdef OpenStay _search(self, OpenStay here, Way way, double budget)
    @cython.locals(corridor=Corridor, transits=int, waits=int, earliest=int, latest=int, ideal=int, later=int, sooner=int)
    @cython.locals(forward=bint, time=int, jump=int, cost=double)
    cdef void _scan(self, OpenStay here, int level, int remaining) noexcept
    @cython.locals(corridor=Corridor, blocked=BlockedIntervals, origins=cython.longlong)
    @cython.locals(jump=int, stays=int, first=int)
    cdef int _visit(self, OpenStay here, int level, int remaining, int time, double cost, bint forward) noexcept
    @cython.locals(corridor=Corridor, channels=Channels, stop=Stop, ahead=OpenStay, is_last=bint, preferred=bint)
    @cython.locals(targets=cython.longlong, candidates=cython.longlong)
    @cython.locals(jump=int, origin_jump=int, target_jump=int, first=int, offset=int, channel=int, choice=int)
    cdef int _probe(
        self, OpenStay here, long long origins, int level, int remaining, int time, double cost, bint forward
    ) noexcept
    @cython.locals(track=Track, stay=Stay)
    cdef bint _can_leave(self, OpenStay here, Stop stop, int time, int side) noexcept
    cdef void _pass_through(self, OpenStay here, int level, int remaining) noexcept
    @cython.locals(stop=Stop, later=int, sooner=int)
    cdef void _arrive(self, OpenStay here) noexcept
    @cython.locals(track=Track, stay=Stay)
    cdef bint _can_meet(self, OpenStay here, Stop stop, OpenStay goal) noexcept
    @cython.locals(track=Track, stay=Stay, side=int, earliest=int, latest=int, time=int, sooner=int, _=int)
    cdef bint _can_wait(self, OpenStay here, Stop stop) noexcept
    cdef void _move_entry(self, Track track, Stay stay) noexcept
