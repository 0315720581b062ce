cdef int SERVICE_D, SERVICE_T
cdef double IMPOSSIBLE

cdef class DwellCost(Term):
    cdef int shortest_shunt
    @cython.locals(off=int)
    cpdef long long amount_of(self, Itinerary itinerary) noexcept
    @cython.locals(stay=Stay, is_shared=bint)
    cdef double of_call(self, Itinerary itinerary, Call call) noexcept
    cdef inline double rate(self, int trains) noexcept
    @cython.locals(gap=int)
    cpdef double in_place(self, Unit unit, DepartureCall departure) noexcept
    @cython.locals(gap=int, work=int, spare=int, cost=double)
    cdef double of_pair(self, Unit unit, DepartureCall departure, Stock stock, int services, double shunt_price, int quick) noexcept

cdef double cost_off_ideal(double rate, int seconds) noexcept
cdef double seconds_within(double rate, double budget) noexcept
