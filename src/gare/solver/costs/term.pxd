cdef class Term:
    cdef readonly str name
    cdef readonly double price
    cdef public long long amount
    cpdef long long amount_of(self, Itinerary itinerary) noexcept
    @cython.final
    cdef double cost_of(self, Itinerary itinerary) noexcept
    cpdef void count(self, Itinerary itinerary, int times) noexcept
    cpdef double add_to(self, double total) noexcept
    cpdef double estimate(self, Unit unit, DepartureCall departure) noexcept
    cpdef double stake(self, Unit unit) noexcept
