cdef int FAR, FOREVER

@cython.final
cdef class HeldTurn:
    cdef Half arriving, departing
    cdef Ledger ledger
    cdef Rng rng
    cdef OpenStay early, late
    cdef Stop stop
    cdef int least, longest, ideal, come, go
    cdef double rate, long_rate, cost
    @cython.locals(group=Group, stop=Stop, base=double, cost=double, surcharge=double, misses=int)
    @cython.locals(members=cython.longlong, arrives_on=cython.longlong, leaves_from=cython.longlong, left=cython.longlong)
    cdef bint find(self, OpenStay early, OpenStay late, double coupling, int least, double budget) noexcept
    cdef void _describe(self, OpenStay early, OpenStay late, int least) noexcept
    @cython.locals(early=OpenStay, late=OpenStay, come=int, go=int)
    cdef void _try(self, Stop stop, double cost) noexcept
    @cython.locals(early=OpenStay, late=OpenStay, track=Track, stay=Stay, end=int, held=double, total=double)
    @cython.locals(sooner_gone=int, outlasted=int)
    cdef void _settle(self, Stop stop, double cost, int come, int go) noexcept
