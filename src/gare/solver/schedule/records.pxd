cdef int NO_MOVE

cpdef int departure_of(tuple record)

@cython.final
cdef class Recorder:
    cdef readonly Schedule schedule
    cdef Ledger ledger
    cdef list calls, corridors
    cdef readonly list records
    cdef bytearray buffer
    cdef bytes source
    cdef int at, written
    cpdef dict changes(self)
    @cython.locals(itinerary=Itinerary)
    cpdef int copy(self, dict changes)
    @cython.locals(itinerary=Itinerary, index=int)
    cpdef list book(self, dict changes)
    @cython.locals(itinerary=Itinerary, unit=Unit, index=int, done=int)
    cdef list _book_in_order(self, dict itineraries)
    cpdef bint is_alike(self, tuple one, tuple other)
    @cython.locals(itinerary=Itinerary, move=Move, index=int)
    cdef void _change_paths(self, dict records)
    @cython.locals(stay=Stay, move=Move, index=int)
    cdef tuple _encode(self, Itinerary itinerary)
    cdef void _put_move(self, Move move)
    @cython.locals(byte=int)
    cdef void _put(self, int number)
    cdef inline void _put_byte(self, unsigned char byte)
    @cython.locals(count=int)
    cdef bytes _flush(self)
    @cython.locals(number=int, byte=int, place=int)
    cdef int _take(self) noexcept
    @cython.locals(paths=tuple, move=Move, before=Stay, after=Stay)
    @cython.locals(index=int, departure=int, time=int, serial=int)
    cpdef Itinerary decode(self, Unit unit, tuple record)
    @cython.locals(track=Track, service=int)
    cdef Stay _take_stay(self, Unit unit, Condition condition)
    cdef void _connect(self, Stay before, Move move, Stay after)
