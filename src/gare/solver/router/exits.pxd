cimport cython

from gare.solver.station.network cimport Corridor, Stop

cdef int FAR, FOREVER, MOST_SPELLS

@cython.final
cdef class Limits:
    cdef readonly int last
    cdef int count
    cdef int instants[62]
    cdef long long bits[62]
    cpdef inline void clear(self) noexcept
    cpdef void note(self, Stop stop, int limit) noexcept
    @cython.locals(members=cython.longlong, index=int)
    cpdef long long too_late(self, int time) noexcept
    @cython.locals(since=int, index=int)
    cpdef int since(self, int time) noexcept

@cython.final
cdef class Spells:
    cdef int count
    cdef int corridors[32]
    cdef int firsts[32]
    cdef int lasts[32]
    cdef long long origins[32]
    cdef long long targets[32]
    cpdef inline void clear(self) noexcept
    @cython.locals(at=int)
    cpdef void note(self, Corridor corridor, long long origins, long long targets, int first, int last) noexcept
    @cython.locals(at=int)
    cpdef int shut_for(self, Corridor corridor, long long origins, long long targets, int time, bint forward) noexcept
