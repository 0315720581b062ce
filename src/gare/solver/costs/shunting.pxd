cdef class ShuntingCost(Term):
    cdef Ledger ledger
    cdef double platform_price
    cpdef long long amount_of(self, Itinerary itinerary) noexcept
    cpdef double add_to(self, double total) noexcept
    cpdef double estimate(self, Unit unit, DepartureCall departure) noexcept

@cython.locals(index=int, ours=cython.longlong, theirs=cython.longlong)
cdef bint _share_a_platform(Unit unit, DepartureCall departure) noexcept
