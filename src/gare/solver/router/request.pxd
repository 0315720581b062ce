@cython.final
cdef class RouterRequest:
    cdef public Unit unit
    cdef public DepartureCall departure
    cdef public int services, trials, patience, arrival_hold, departure_hold, overstay
    cdef public double budget, enough, content, crossing_price, move_price, moving_weight
    cdef public long long arrival_room, departure_room
    cdef public Itinerary arrival_former, departure_former
    cdef public Stop platform
    cdef public bint clears_platforms
    cdef inline double price_of(self, Way way) noexcept
