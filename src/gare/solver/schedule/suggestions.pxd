@cython.final
cdef class Suggestions:
    cdef readonly list calls, pairs, partners
    cdef readonly bytearray services
    cdef readonly int ignored
    cpdef inline Call partner(self, Call call)
    cdef bint allows(self, Unit unit, DepartureCall departure, int services) noexcept
    cdef void count(self, Itinerary itinerary, int times) noexcept
