cdef int DAY, SERIALS
cdef long long METRE

@cython.final
cdef class Ledger:
    cdef readonly SolverParameters parameters
    cdef readonly Conflicts conflicts
    cdef readonly Convoys convoys
    cdef readonly list tracks, itineraries, slots
    cdef readonly long long trains, departures, maintenances
    cdef bytearray paired
    cdef int units
    cdef long long serial_base, serials
    cpdef inline Track track(self, Stop stop)
    cpdef inline Itinerary itinerary_of(self, Call call)
    @cython.locals(mate=Call, host=Itinerary, nearest=int)
    cpdef Itinerary host(self, Call call)
    cdef inline bint is_alone(self, Call call) noexcept
    @cython.locals(upstream=Itinerary)
    cpdef inline Condition condition(self, Unit unit)
    @cython.locals(best=int, most=int, day=int, left=int)
    cdef int roomiest_day(self, list slots, int earliest, int latest) noexcept
    cdef bint book_move(self, Move move) noexcept
    @cython.locals(index=int, move=Move)
    cdef void release_moves(self, Itinerary itinerary) noexcept
    @cython.locals(stay=Stay)
    cpdef void add_stays(self, Itinerary itinerary) noexcept
    @cython.locals(stay=Stay)
    cdef void remove_stays(self, Itinerary itinerary) noexcept
    @cython.locals(stay=Stay)
    cpdef void count(self, Itinerary itinerary, int times) noexcept
