@cython.final
cdef class Objective:
    cdef readonly UncoveredCost uncovered
    cdef readonly MaintenanceCost maintenance
    cdef readonly CouplingCost coupling
    cdef readonly DwellCost dwell
    cdef readonly PlatformCost platform
    cdef readonly ReuseCost reuse
    cdef readonly HoldCost hold
    cdef readonly ShuntingCost shunting
    cdef list terms, further, surcharges
    cdef double total
    cdef bint is_summed, by_service
    @cython.locals(term=Term)
    cdef void count(self, Itinerary itinerary, int times) noexcept
    cpdef inline double cost(self) noexcept
    cpdef inline double surcharge(self) noexcept
    @cython.locals(paid=double)
    cpdef double local_share(self) noexcept
    cdef double on_platforms(self, Itinerary itinerary) noexcept
    @cython.locals(paid=double)
    cdef double on_platform(self, Itinerary itinerary, Call call) noexcept
    @cython.locals(term=Term, cost=double)
    cdef inline double further_estimate(self, Unit unit, DepartureCall departure) noexcept
    @cython.locals(term=Term, cost=double)
    cdef inline double further_cost_of(self, Itinerary itinerary) noexcept
    @cython.locals(term=Term, stake=double)
    cdef inline double further_stake(self, Unit unit) noexcept

@cython.locals(term=Term, total=double)
cdef double _sum_of(list terms) noexcept
