cdef int MOST_RELINKS, REFUSALS, FOREVER, LONGEST_OVERSTAY
cdef double IMPOSSIBLE

@cython.final
cdef class Allowance:
    cdef readonly double moving_weight
    cdef readonly int overstay, hold
    cdef readonly bint clears_platforms

@cython.final
cdef class Repair:
    cdef Ledger ledger
    cdef Objective objective
    cdef Draft draft
    cdef Schedule schedule
    cdef SolverParameters parameters
    cdef Rng rng
    cdef Guide guide
    cdef RepairSettings settings
    cdef list calls
    cdef readonly Router router
    cdef Partners partners
    cdef Room room
    cdef Placing placing
    cdef RouterRequest request
    cdef Estimates estimates
    cdef public double keep_half
    cdef public Allowance given
    @cython.locals(request=RouterRequest, given=Allowance, draw=int)
    cdef void _allow(self, Unit unit) noexcept
    @cython.locals(request=RouterRequest, former=Itinerary, hold=int, asked=int, is_routed=bint)
    cdef bint _route_later(self, DepartureCall departure) noexcept
    @cython.locals(index=int, _=int, unit=Unit, departure=DepartureCall)
    cdef bint run(self) noexcept
    cdef bint _plant(self, Call seed) noexcept
    cdef bint _pair(self, Call call, Call partner) noexcept
    @cython.locals(unit=Unit)
    cdef bint _refill(self) noexcept
    @cython.locals(spare=Unit, wanted=DepartureCall, units=int, departures=int, gain=double)
    cdef double _leeway(self, Unit unit, DepartureCall departure) noexcept
    @cython.locals(former=Itinerary)
    cdef bint _as_before(self, Call call) noexcept
    @cython.locals(request=RouterRequest, earlier=Unit, is_placed=bint)
    cdef bint _force(self, Unit unit, DepartureCall departure) noexcept
    cpdef bint is_open(self, Call call) noexcept
    @cython.locals(departure=DepartureCall)
    cdef DepartureCall _next_departure(self)
    @cython.locals(victim=Itinerary)
    cdef double _drift_bonus(self, Call call, Call partner) noexcept
    @cython.locals(partner=Call, bonus=double)
    cdef bint _assign(self, Call call, bint steal) noexcept
    @cython.locals(schedule=Schedule, draft=Draft, mark=int, stale=int, removed=int)
    cdef bint _insert(self, Unit unit, DepartureCall departure) noexcept
    cdef bint _free(self, Call call) noexcept
    @cython.locals(request=RouterRequest, settings=RepairSettings, guide=Guide, condition=Condition, shunting=double)
    cdef bint _route(self, Unit unit, DepartureCall departure) noexcept
    @cython.locals(refusals=list, settings=RepairSettings, to_end=int)
    cdef bint _free_room(self, Unit unit, DepartureCall departure) noexcept
    cdef Itinerary _half_to_keep(self, Call call)
    cdef long long _mates_load(self, Call call, Unit unit) noexcept
    @cython.locals(unit=Unit, earliest=Unit, itinerary=Itinerary, at=int, index=int)
    cdef void _relink(self) noexcept
