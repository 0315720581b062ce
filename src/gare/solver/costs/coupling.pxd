cdef class CouplingCost(Term):
    cdef readonly double disjunction_price
    cdef Ledger ledger
    cpdef double add_to(self, double total) noexcept
    @cython.final
    cdef double of_seam(self, int sign) noexcept
    @cython.locals(cost=double)
    @cython.final
    cdef double of_stay(self, Move in_move, Move out_move, int service) noexcept
    @cython.locals(mate=Call, other=Call, same_side=bint)
    @cython.final
    cdef double of_pair(self, Unit unit, DepartureCall departure, bint as_convoy) noexcept
