cdef int PARTS, HALF_OVERSTAY, HALF_LINGERING, LONGEST_FREE_WAIT

cdef class Upset(Term):
    cdef list trains
    cdef double overstay_price, lingering_price, bar_price, waiting_price
    @cython.locals(amount=cython.longlong)
    cpdef long long amount_of(self, Itinerary itinerary) noexcept
    @cython.locals(amount=cython.longlong)
    cpdef void count(self, Itinerary itinerary, int times) noexcept
    @cython.locals(train=OldItinerary)
    cpdef double stake(self, Unit unit) noexcept
    cdef long long _moving(self, Itinerary itinerary, Call call) noexcept
    @cython.locals(unit=Unit, train=OldItinerary, stay=Stay, lingers=int, longest=int)
    cpdef double overstay_cost(self, Itinerary itinerary) noexcept
    cdef bint _waits(self, OldItinerary train, Itinerary itinerary) noexcept
    @cython.locals(train=OldItinerary)
    cdef double _forced_dwell(self, Itinerary itinerary) noexcept

cdef double _share(int seconds, int half) noexcept
