cimport cython

from gare.solver.occupancy.route cimport Route, Run, Stay
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.occupancy.tracks cimport Track
from gare.solver.traffic cimport Condition, Unit

cdef int NO_RUN

cpdef int departure_of(tuple record)

@cython.final
cdef class Recorder:
    cdef readonly Schedule schedule
    cdef list calls, corridors
    cdef readonly list records
    cdef bytearray buffer
    cdef bytes source
    cdef int at, written
    cpdef dict changes(self)
    @cython.locals(route=Route)
    cpdef int copy(self, dict changes)
    @cython.locals(route=Route, index=int)
    cpdef list book(self, dict changes)
    @cython.locals(route=Route, unit=Unit, index=int, done=int)
    cdef list _book_in_order(self, dict routes)
    cpdef bint is_alike(self, tuple one, tuple other)
    @cython.locals(route=Route, run=Run, links=bytes, index=int, first=int, at=int, before=int)
    cdef void _change_lanes(self, dict lanes)
    @cython.locals(stay=Stay, run=Run, shape=bytes, index=int, at=int)
    cdef tuple _encode(self, Route route)
    cdef void _put_run(self, Run run)
    @cython.locals(byte=int)
    cdef void _put(self, int number)
    cdef inline void _put_byte(self, unsigned char byte)
    @cython.locals(count=int)
    cdef bytes _flush(self)
    @cython.locals(number=int, byte=int, place=int)
    cdef int _take(self) noexcept
    @cython.locals(links=bytes, run=Run, before=Stay, after=Stay)
    @cython.locals(first=int, index=int, departure=int, time=int, serial=int)
    cpdef Route decode(self, Unit unit, tuple record)
    @cython.locals(track=Track, service=int)
    cdef Stay _take_stay(self, Unit unit, Condition condition)
    cdef void _connect(self, Stay before, Run run, Stay after)
