@cython.final
cdef class RouterRequest:
    cdef public Unit unit
    cdef public DepartureCall departure
    cdef public int services, trials, patience
    cdef public double budget, enough, content, crossing_price
    cdef public long long arrival_room, departure_room
    cdef public Itinerary arrival_former, departure_former
