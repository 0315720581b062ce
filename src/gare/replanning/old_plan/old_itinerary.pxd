cdef int SERVICE_T
cdef long long MODULUS

@cython.final
cdef class OldItinerary(TrainState):
    cdef public tuple record
    cdef public list mates, margins
    cdef public bint was_used, is_whole, is_kept, is_bound, is_ordered, must_depart
    cdef public DepartureCall wanted
    cdef public long long signature
    cdef public int joined_at, now
    cdef public int service_times[SERVICE_T + 1]
    cpdef bint is_current(self, Stay stay) noexcept
    @cython.locals(old=Itinerary)
    cdef bint is_followed(self, Itinerary itinerary, bint by_paths) noexcept
    @cython.locals(old=Itinerary, stay=Stay, model=Stay, index=int)
    cdef bint shares(self, Itinerary itinerary, int count, bint by_paths) noexcept
    cdef bint is_served_alike(self, Stay stay, Stay model) noexcept
    cdef bint are_alike(self, Move move, Move other, bint by_paths) noexcept
    @cython.locals(stay=Stay, signature=cython.longlong)
    cpdef long long signature_of(self, Itinerary itinerary, SolverParameters parameters) noexcept

@cython.locals(stay=Stay, previous=Stay)
cdef long long _mix_convoy(long long signature, list convoy) noexcept
cdef long long _mix(long long signature, long long number) noexcept
