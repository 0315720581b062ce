cdef int FEWEST_PLATFORMS, MOST_CALLS, WORK_A_STEP, WORK_A_TURN
cdef double IMPOSSIBLE, LEAST_SHARE, NOISE

@cython.final
cdef class Stretch:
    cdef Estimates estimates
    cdef OperatingSettings settings
    cdef Draft draft
    cdef Schedule schedule
    cdef Ledger ledger
    cdef Rng rng
    cdef readonly list arrivals, platforms
    cdef int near
    cdef CallBeam beam
    cdef double credit, effort
    cdef public double until
    cdef bint is_due(self, int steps) noexcept
    @cython.locals(call=Call, settings=OperatingSettings, count=int)
    cdef bint apply(self) except -1
    @cython.locals(turns=list, calls=list, turn=PlatformTurn, unit=Unit, bound=double, is_found=bint)
    cdef bint platform(self, int first, int end, list platforms, int width) except -1
    @cython.locals(former=Itinerary, units=list, departures=list, member=Call, departure=DepartureCall)
    cdef PlatformTurn _turn_of(self, Unit unit, list platforms)
    @cython.locals(departure=DepartureCall)
    cdef DepartureCall _planned_for(self, Call unit)
    @cython.locals(itinerary=Itinerary)
    cdef DepartureCall _in_place(self, Call unit)
    @cython.locals(other=Stay, entry=Move, start=Start)
    cdef bint _may_move(self, Itinerary itinerary) noexcept
