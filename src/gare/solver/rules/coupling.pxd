cdef class Couplings(Rule):
    @cython.locals(stay=Stay)
    cpdef bint allows_booked(self, Itinerary itinerary, Ledger ledger) noexcept

@cython.locals(other=Stay)
cdef bint _may_part(Move move, SolverParameters parameters) noexcept
@cython.locals(other=Stay, departs=bint, entered=int)
cdef bint _may_join(Itinerary itinerary, Move move, SolverParameters parameters) noexcept
@cython.locals(stay=Stay)
cdef bint _has_been_joined(Itinerary itinerary) noexcept
@cython.locals(stay=Stay, other=Stay, index=int, later=int)
cdef bint _joins_surely(list convoy) noexcept
@cython.locals(stay=Stay, between=bint)
cdef bint _one_block(list convoy, Stay one, Stay other) noexcept
