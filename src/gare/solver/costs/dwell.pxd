cdef int SERVICE_D, SERVICE_T
cdef double IMPOSSIBLE

cdef class DwellCost(Term):
    cdef int shortest_shunt
    cdef readonly bint long_stays_pay
    @cython.final
    cdef int _paid(self, int seconds) noexcept
    @cython.final
    cdef double long_rate(self, int trains) noexcept
    @cython.locals(off=int)
    cpdef long long amount_of(self, Itinerary itinerary) noexcept
    @cython.locals(stay=Stay, is_shared=bint)
    @cython.final
    cdef double of_call(self, Itinerary itinerary, Call call) noexcept
    @cython.final
    cdef double rate(self, int trains) noexcept
    cpdef double in_place(self, Unit unit, DepartureCall departure) noexcept
    @cython.locals(gap=int, work=int, spare=int, cost=double)
    @cython.final
    cdef double of_pair(self, Unit unit, DepartureCall departure, Stock stock, int services, double shunt_price) noexcept
    @cython.locals(gap=int)
    @cython.final
    cdef double _in_place(self, Unit unit, DepartureCall departure) noexcept

cdef double cost_off_ideal(double rate, double long_rate, int seconds) noexcept
cdef double seconds_within(double rate, double budget) noexcept
