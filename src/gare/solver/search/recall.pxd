cdef int MOST_RECALLED, MOST_BLOCKERS

@cython.final
cdef class Recall:
    cdef Annealer annealer
    cdef Recorder recorder
    cdef Draft draft
    cdef Schedule schedule
    cdef Ledger ledger
    cdef Eviction eviction
    cdef list records
    cdef dict serving
    @cython.locals(draft=Draft, queue=list, recalled=int, unit=Unit, departure=DepartureCall)
    cpdef bint _exchange(self, Unit first)
    cdef void _add(self, list queue, Unit unit)
    @cython.locals(eviction=Eviction, entry=Move, move=Move, call=Call, host=Itinerary, stay=Stay, index=int)
    cdef bint _book(self, Itinerary itinerary)
