cdef long long WHOLE

cdef class UncoveredCost(Term):
    cdef Ledger ledger
    cdef long long parts
    cpdef long long amount_of(self, Itinerary itinerary) noexcept
    cpdef void count(self, Itinerary itinerary, int times) noexcept
    cpdef double add_to(self, double total) noexcept
    @cython.final
    @cython.locals(share=cython.longlong)
    cdef long long _worth(self, Call call) noexcept
