@cython.final
cdef class Draft:
    cdef Ledger ledger
    cdef readonly Schedule schedule
    cdef readonly Guide guide
    cdef readonly Rng rng
    cdef list removed, wanted, spare, planned_units, planned_departures, forced
    cdef list window
    cdef readonly bytearray hopeless
    cdef Call seed, first_call
    cdef double limit, credit
    cdef bint steal, is_first_plan, drifts, keeps_pairs, restores, insists
    cdef int forcings
    cdef void clear(self, double limit) noexcept
    cdef void plan(self, Unit unit, DepartureCall departure, bint is_hard) noexcept
    @cython.locals(itinerary=Itinerary)
    cdef Itinerary former(self, Call call)
    cdef Call any_call(self)
    cdef Itinerary any_itinerary(self)
    cdef bint take(self, Itinerary itinerary) noexcept
    cdef void note(self, Itinerary itinerary) noexcept
    @cython.locals(itinerary=Itinerary)
    cdef void put_back(self, int count) noexcept
    @cython.locals(stay=Stay)
    cdef bint take_convoy(self, Move move) noexcept
    @cython.locals(mate=Call)
    cdef void invite_mates(self, Call call) noexcept
