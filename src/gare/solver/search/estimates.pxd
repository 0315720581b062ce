cdef int DAY, SERVICE_D, SERVICE_T, LINK_DEPTH
cdef double IMPOSSIBLE

@cython.final
cdef class Estimates:
    cdef Ledger ledger
    cdef Objective objective
    cdef Draft draft
    cdef Schedule schedule
    cdef SolverParameters parameters
    cdef Guide guide
    cdef int freed_slots, services
    cdef double onward
    cdef bint in_convoy
    @cython.locals(cost=double)
    cdef bint is_immediate(self, Unit unit, DepartureCall departure) noexcept
    @cython.locals(condition=Condition, stock=Stock, dbm=int, tbm=int, needed=int, service=int, suggested=int)
    @cython.locals(cost=double, onward=double, ahead=double)
    cdef double _estimate(self, Unit unit, DepartureCall departure) noexcept
    @cython.locals(cost=double)
    cdef double estimate(self, Unit unit, DepartureCall departure) noexcept
    @cython.locals(services=int)
    cdef int _suggested(self, Unit unit, DepartureCall departure, Stock stock, int needed) noexcept
    cdef double current(self, Itinerary itinerary) noexcept
    @cython.locals(unit=Unit, departure=DepartureCall, condition=Condition, paid=double, cost=double)
    cdef double _current(self, Itinerary itinerary) noexcept
    cdef double service_cost(self, int services, int dbm, int tbm) noexcept
    @cython.locals(unit=Unit)
    cdef double uncovered(self, DepartureCall departure) noexcept
    @cython.locals(cost=double)
    cdef double _visit(self, Unit unit, DepartureCall departure, Stock stock, int dbm, int tbm, int services) noexcept
    cdef double _after(self, DepartureCall departure, Stock stock, int dbm, int tbm, int services, int depth) noexcept
    @cython.locals(itinerary=Itinerary, departure=DepartureCall, needed=int, lost=double, cost=double, kept=double)
    cdef double _later(self, Unit unit, Stock stock, int dbm, int tbm, int depth) noexcept
    @cython.locals(departure=DepartureCall, condition=Condition, stock=Stock)
    @cython.locals(dbm=int, tbm=int, needed=int, fewer=double, kept=double)
    cdef int services_to_keep(self, Itinerary itinerary) noexcept
    @cython.locals(wanted=int, last=int, day=int, left=int)
    cdef bint _has_slots(self, Unit unit, DepartureCall departure, Stock stock, int services) noexcept
    @cython.locals(needed=int)
    cdef int needs(self, Unit unit, DepartureCall departure, Stock stock, int dbm, int tbm) noexcept
    cdef inline double _dwell(self, Unit unit, DepartureCall departure, Stock stock, int services) noexcept
    cdef double _coupling(self, Unit unit, DepartureCall departure) noexcept
