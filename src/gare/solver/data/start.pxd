cdef int FAR

@cython.final
cdef class Bar:
    cdef readonly str stop
    cdef readonly int begin, end, spared_until

cdef class TrainState:
    cdef readonly Unit unit
    cdef public Itinerary itinerary
    cdef public Stay current
    cdef public list convoy
    cdef public bint is_fixed, is_joined
    cdef public int past_services, index, ready, closed_from, closed_until, barred_from, barred_until
    cdef bint stands_ready(self) noexcept

@cython.final
cdef class Start:
    cdef readonly int time
    cdef list trains
    cpdef inline bint is_fixed(self, Unit unit) noexcept
    cdef inline bint is_under_way(self, Call call) noexcept
    cdef inline TrainState state(self, Call unit)
