cdef int FAR, FOREVER
cdef double IMPOSSIBLE
cdef long long TRAIN_COUNT

@cython.final
cdef class Half:
    cdef Ledger ledger
    cdef Objective objective
    cdef int time
    cdef Holds holds
    cdef readonly Schedule schedule
    cdef SolverParameters parameters
    cdef StayPool pool
    cdef RouterSettings settings
    cdef RouterRequest request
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
    @cython.locals(former=Itinerary, host=Itinerary, earliest=int)
    cdef bint open(self, RouterRequest request, Call call, Stock stock) noexcept
    @cython.locals(here=OpenStay)
    cdef void _start(self, Unit unit, Itinerary former) noexcept
    @cython.locals(resumption=Resumption, here=OpenStay)
    cdef void _resume(self, Unit unit, Itinerary former) noexcept
    @cython.locals(corridor=Corridor, here=OpenStay, members=cython.longlong, pinned=cython.longlong, time=int, aim=Stop)
    cdef void _take_platforms(self) noexcept
    @cython.locals(here=OpenStay)
    cdef OpenStay _on_platforms(self, Corridor corridor, int time, long long members)
    cdef int first_open(self, OpenStay here, int time, Stop stop) noexcept
    cdef OpenStay held(self, OpenStay here, int time, long long members)
    @cython.locals(here=OpenStay, index=int, soonest=int)
    cdef void add_held_stays(self) noexcept
    @cython.locals(stop=Stop, first=int, time=int, usable=cython.longlong)
    cdef int _add_first_with_room(self, OpenStay here, long long members, int known) noexcept
    @cython.locals(track=Track, stay=Stay, side=int, least=int, time=int)
    cdef int _first_with_room(self, OpenStay here, Stop stop, int latest) noexcept
    @cython.locals(announced=Stop)
    cdef void _call_at(self, OpenStay here) noexcept
    cdef inline Stay _stay(self, Itinerary itinerary, int index)
    cdef inline Move _move(self, Itinerary itinerary, int index)
    @cython.locals(model=Stay, before=Stay, move=Move, corridor=Corridor, previous=OpenStay)
    @cython.locals(index=int, time=int, rank=int)
    cdef void _follow(self, Itinerary itinerary, OpenStay here, int first, bint is_host, int offset) noexcept
    cdef double _appeal(self, Stay model) noexcept
    @cython.locals(members=cython.longlong)
    cdef bint _may_take(self, Move move, Stop stop) noexcept
    @cython.locals(onward=Move, stay=Stay, rank=int, side=int)
    cdef bint _may_pass(self, OpenStay here, Stay model, bint is_host) noexcept
    cdef double _coupling(self, Move earlier, Move later, int service) noexcept
    @cython.locals(other=Stay, early=int)
    cdef void _hold(self, OpenStay here, Move move, Stay model) noexcept
    cdef double parting_cost(self, OpenStay here) noexcept
    @cython.locals(stay=Stay)
    cdef Stay try_stay(self, OpenStay here, int leave, int side)
    @cython.locals(previous=OpenStay, before=Stop, move=Move, rank=int, sign=int, left=int, origin=cython.longlong)
    cdef void trace(self, OpenStay here, Stay stay, list stays) noexcept
