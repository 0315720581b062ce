@cython.final
cdef class Eviction:
    cdef Draft draft
    cdef RuinSettings settings
    cdef Ledger ledger
    cdef Conflicts conflicts
    cdef Rng rng
    cdef Call call, partner
    cdef Corridor sequence, shunt
    cdef int leave, left
    cdef long long targets
    cdef bint for_call(self, Call call, Stock stock, bint shunts, bint may_pay, int most) noexcept
    @cython.locals(corridor=Corridor)
    cdef bint for_pair(self, Unit unit, DepartureCall departure, int most) noexcept
    @cython.locals(stay=Stay, platform=Stop, side=int, start=int, cleared=bint)
    cdef bint _make_way(self, Stock stock, bint may_pay) noexcept
    @cython.locals(parking=Parking, way=Way, call=Call, former=Itinerary, move=Move, shunt=Corridor)
    cdef void _choose_shunt(self, Stock stock) noexcept
    @cython.locals(members=cython.longlong, preferred=cython.longlong, entered=cython.longlong, left=cython.longlong)
    @cython.locals(stop=Stop, chosen=Stop, weight=double, total=double, group=Group, also=cython.longlong, call=Call)
    @cython.locals(pinned=cython.longlong)
    cdef Stop _choose_platform(self, Stock stock, Stay stay)
    @cython.locals(move=Move)
    cdef bint clear_corridor(self, Corridor corridor, int time, int sign, long long origins, long long targets) noexcept
    @cython.locals(track=Track, other=Stay)
    cdef bint clear_platform(self, Stop platform, Stay stay) noexcept
    @cython.locals(other=Itinerary)
    cdef bint clear_queue(self, Unit unit, Corridor corridor, int time) noexcept
