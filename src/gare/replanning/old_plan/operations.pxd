cdef long long DAY

@cython.final
cdef class PendingOperations:
    cdef list trains, itineraries
    cdef SolverParameters parameters
    cpdef OldItinerary train_of(self, Stay stay)
    cpdef int ready(self, Stay stay) noexcept
    cpdef int service(self, Stay stay) noexcept
    @cython.locals(train=OldItinerary, unit=Unit, itinerary=Itinerary)
    cpdef list convoy(self, Stay stay)
    @cython.locals(index=int)
    cpdef list seams(self, list convoy)
    @cython.locals(parted=cython.longlong)
    cpdef long long service_start(self, Stay stay) noexcept
    @cython.locals(done=cython.longlong)
    cpdef long long assembly_start(self, Move move) noexcept
    cdef bint allows(self, Stay stay) noexcept
    @cython.locals(stay=Stay)
    cdef bint _all_fit(self, list convoy) noexcept
    @cython.locals(time=cython.longlong)
    cdef bint _fits(self, Stay stay) noexcept
    @cython.locals(first=int)
    cdef bint _undoes_a_junction(self, Stay stay) noexcept
    @cython.locals(other=Stay)
    cdef bint _undoes_a_disjunction(self, Stay stay) noexcept
    @cython.locals(stay=Stay)
    cdef bint _may_split(self, list convoy) noexcept
    @cython.locals(train=OldItinerary, joined=Stay, other=Stay, at=int)
    cdef int hidden_disjunctions(self, Stay stay) noexcept
    @cython.locals(joined=Stay)
    cdef int hidden_junctions(self, Stay stay) noexcept
    @cython.locals(convoy=list, other=Stay)
    cdef Stay _joined_to(self, Stay stay)
    @cython.locals(stay=Stay, train=OldItinerary)
    cdef bint _leave_as_planned(self, list convoy) noexcept
    @cython.locals(train=OldItinerary, same_slot=bint)
    cdef bint _stay_coupled(self, Stay stay, Stay other) noexcept
