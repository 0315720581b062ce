cdef int DAY, DRAWS

@cython.final
cdef class Slots:
    cdef Draft draft
    cdef Schedule schedule
    cdef Ledger ledger
    cdef Rng rng
    cdef list calls_by_day
    @cython.locals(day=int, left=int, calls=list, itinerary=Itinerary, _=int)
    cdef void free_one(self, Call call, int reach) noexcept
    cdef int _day_of(self, int time) noexcept

@cython.locals(stay=Stay)
cdef bint _holds_slot(Itinerary itinerary, int day) noexcept
