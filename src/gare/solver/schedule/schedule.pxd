@cython.final
cdef class Schedule:
    cdef readonly object problem
    cdef readonly SolverParameters parameters
    cdef readonly Rng rng
    cdef readonly Start start
    cdef readonly Ledger ledger
    cdef readonly Objective objective
    cdef readonly Suggestions suggestions
    cdef readonly list rules, journal, stale
    cdef readonly set touched
    cdef bint paths_matter
    cpdef double cost(self) noexcept
    @cython.locals(rule=Rule, mark=int)
    cpdef bint admit(self, Itinerary itinerary) noexcept
    cpdef void remove(self, Itinerary itinerary) noexcept
    @cython.locals(condition=Condition, renewed=Itinerary, rule=Rule)
    cpdef bint refit(self, Itinerary itinerary, int services) noexcept
    cpdef int mark(self) noexcept
    cpdef void undo(self, int mark) noexcept
    @cython.locals(change=PathChange, itinerary=Itinerary, stay=Stay)
    cpdef void commit(self) noexcept
    cdef void _record(self, Itinerary itinerary) noexcept
    @cython.locals(index=int, move=Move)
    cdef void _reverse(self, Itinerary itinerary) noexcept
    cdef void _attach(self, Itinerary itinerary) noexcept
    cdef void _detach(self, Itinerary itinerary) noexcept
    cdef void _count(self, Itinerary itinerary, int times) noexcept
