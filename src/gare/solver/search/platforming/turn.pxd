cdef int FOREVER, MINUTE, MOST_TIMES
cdef double NOISE

@cython.final
cdef class PlatformTurn:
    cdef Schedule schedule
    cdef Ledger ledger
    cdef Objective objective
    cdef list units, departures
    cdef Itinerary former
    cdef CallOptions arrival, departure
    cdef double cancelling, changing
    cdef int first, last
    @cython.locals(former=Itinerary)
    cdef double present_cost(self) noexcept
    @cython.locals(coming=list, going=list, stop=Stop, before=int)
    cdef void list_options(self, list platforms) noexcept
    @cython.locals(entry=Move, leaving=Move, route=PlatformRoute, index=int, unit=Unit, departure=DepartureCall, stay=Stay)
    cdef void book(self) noexcept
    @cython.locals(route=PlatformRoute, corridor=Corridor, move=Move)
    cdef Move _move(self, CallOptions end)
    @cython.locals(load=cython.longlong, members=cython.longlong, unit=Unit, departure=DepartureCall, stock=Stock)
    cdef bint _fits(self, Stop stop) noexcept
    @cython.locals(unit=Call, departure=Call, other=Stay)
    cdef bint _find_gap(self, Stop stop) noexcept
    @cython.locals(approach=Corridor, corridor=Corridor, origin=cython.longlong, target=cython.longlong, move=Move)
    cdef bint _offer(self, Call call, Stop stop, list offers) noexcept
    @cython.locals(corridor=Corridor, interval=int, span=int, earliest=int, had=int, number=int, time=int, cost=double)
    cdef void _offer_times(self, Call call, PlatformRoute route, list offers) noexcept
    cdef int _span(self, Call call) noexcept
    cdef int _earliest(self, Call call) noexcept
    @cython.locals(unit=Unit)
    cdef bint _is_free(self, Call call, Move move, int time) noexcept
    @cython.locals(unit=Call, departure=Call, objective=Objective, hold=int, spare=int, payers=int, cost=double)
    cdef double _cost(self, Call call, Stop stop, int time) noexcept
