cdef int FOREVER, LONG_WAIT
cdef double LEAVE_LATER

@cython.final
cdef class Resumption:
    cdef Ledger ledger
    cdef Schedule schedule
    cdef TrainState state
    cdef Itinerary host
    cdef int index, host_index, offset
    @cython.locals(state=TrainState, model=Stay, move=Move, here=OpenStay, waiting=cython.longlong)
    cdef OpenStay enter(self, StayPool pool, Unit unit, Stock stock, Itinerary former, bint roomy)
    @cython.locals(state=TrainState, ready=int)
    cdef void allow_overstay(self, OpenStay here, int seconds) noexcept
    cdef int reopening(self) noexcept
    @cython.locals(old=Itinerary, current=Stay, after=Stay, model=Stay, stay=Stay, index=int)
    cdef void add_past(self, list stays, Itinerary former) noexcept
    @cython.locals(unit=Unit, mate=TrainState, itinerary=Itinerary, waiting=cython.longlong)
    cdef long long _find_host(self, Stay model) noexcept
    @cython.locals(old=Move, move=Move)
    cdef Move _move_to(self, Stay model, int index, Itinerary former)
