cdef class TrainState:
    cdef readonly Unit unit
    cdef public Itinerary itinerary
    cdef public Stay current
    cdef public list convoy
    cdef public bint is_fixed, is_joined
    cdef public int past_services, index, ready, closed_from, closed_until

@cython.final
cdef class Start:
    cdef readonly int time
    cdef list trains
    cpdef inline bint is_fixed(self, Unit unit) noexcept
    cdef inline bint is_under_way(self, Call call) noexcept
    cdef inline TrainState state(self, Call unit)
