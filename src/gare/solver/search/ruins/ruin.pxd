cdef class Ruin:
    cdef Ledger ledger
    cdef Draft draft
    cdef Schedule schedule
    cdef RuinSettings settings
    cdef Rng rng
    cdef double weight, odds
    cdef double present_weight(self) noexcept
    cdef bint apply(self) except -1
    cdef bint take_with_mates(self, Itinerary itinerary) noexcept
    @cython.locals(near=list)
    cdef bint take_move_near(self, Corridor corridor, int time) noexcept
    @cython.locals(stay=Stay)
    cdef bint take_stay_near(self, Stop stop, int time, int reach) noexcept
