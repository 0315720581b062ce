cdef class Ruin:
    cdef Ledger ledger
    cdef Draft draft
    cdef Schedule schedule
    cdef RuinSettings settings
    cdef Rng rng
    cdef double weight, trend, odds
    cdef double weight_at(self, double progress) noexcept
    cdef bint apply(self) except -1
    cdef bint take_with_mates(self, Itinerary itinerary) noexcept
    cdef void take_mates(self, Itinerary itinerary, double chance) noexcept
    @cython.locals(near=list)
    cdef bint take_move_near(self, Corridor corridor, int time) noexcept
    @cython.locals(stay=Stay)
    cdef bint take_stay_near(self, Stop stop, int time, int reach) noexcept
