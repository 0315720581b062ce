cdef double IMPOSSIBLE

cdef class ChangeCost(Term):
    cdef Ledger ledger
    cdef SolverParameters parameters
    cdef PendingOperations pending
    cdef list itineraries, stakes
    cdef readonly list trains
    cdef readonly int stranded
    cdef readonly double penalty
    cdef readonly bytearray is_changed, is_stranded
    cdef bytearray hidden_junctions, hidden_disjunctions
    cdef bytearray is_on_old_itinerary, is_spoken_for
    @cython.locals(unit=Unit, mate=OldItinerary, stake=double)
    cdef double _stake(self, OldItinerary train) noexcept
    cdef void _enter(self, OldItinerary train) noexcept
    cpdef OldItinerary train(self, Unit unit)
    cpdef double stake(self, Unit unit) noexcept
    @cython.locals(old=Itinerary, is_new=int)
    cpdef double estimate(self, Unit unit, DepartureCall departure) noexcept
    cpdef double add_to(self, double total) noexcept
    @cython.locals(unit=Unit, mate=Unit, train=OldItinerary, index=int, move=Move, stay=Stay)
    cpdef void count(self, Itinerary itinerary, int times) noexcept
    cdef bint is_held(self, Unit unit) noexcept
    @cython.locals(stay=Stay)
    cdef void _review_others(self, list convoy, Stay own) noexcept
    @cython.locals(index=int, train=OldItinerary, itinerary=Itinerary, changed=int, stranded=int)
    cdef void _review(self, Unit unit) noexcept
    @cython.locals(junctions=int, disjunctions=int, index=int, stay=Stay, convoys=Convoys)
    cdef void _count_hidden(self, OldItinerary train, Itinerary itinerary) noexcept
    @cython.locals(index=int, stay=Stay, late=int, early=int)
    cdef bint _is_hurried(self, OldItinerary train, Itinerary itinerary) noexcept
    @cython.locals(stay=Stay)
    cdef bint _can_spare(self, list convoy, int seconds) noexcept
    @cython.locals(index=int, train=OldItinerary)
    cpdef list units(self, bytearray flags)
