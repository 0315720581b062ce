cdef class Durations(Rule):
    @cython.locals(stay=Stay, length=int)
    cpdef bint allows(self, Itinerary itinerary, Ledger ledger) noexcept

@cython.locals(longest=int)
cdef int _longest(Stay stay, Itinerary itinerary) noexcept
cdef bint _is_excused(Stay stay, Itinerary itinerary) noexcept
cdef bint _may_reverse(Stay stay, SolverParameters parameters) noexcept
