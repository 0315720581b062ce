cdef int SHORTLIST, FARTHEST
cdef double IMPOSSIBLE

@cython.final
cdef class Partners:
    cdef Estimates estimates
    cdef Draft draft
    cdef Ledger ledger
    cdef Guide guide
    cdef RepairSettings settings
    cdef int count
    cdef double budget
    cdef int indices[SHORTLIST]
    cdef double scores[SHORTLIST]
    @cython.locals(unit=Unit, edge=Call, first=int, stolen_from=int, index=int, at=int)
    cdef void list_units(self, DepartureCall departure, bint steal, double budget) noexcept
    @cython.locals(stolen_until=int, index=int, at=int)
    cdef void list_departures(self, Unit unit, bint steal, double budget) noexcept
    @cython.locals(victim=Itinerary, cost=double)
    cdef void _offer_unit(self, Unit unit, DepartureCall departure) noexcept
    @cython.locals(victim=Itinerary, cost=double)
    cdef void _offer_departure(self, Unit unit, DepartureCall departure) noexcept
    @cython.locals(cost=double)
    cdef double _estimate(self, Unit unit, DepartureCall departure, Itinerary victim) noexcept
    cdef int _horizon(self) noexcept
    @cython.locals(partner=Call)
    cdef inline bint _is_paired(self, Call call, int index) noexcept
    @cython.locals(at=int, score=double)
    cdef void _shortlist(self, Call call, double cost) noexcept
