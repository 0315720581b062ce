cimport cython

@cython.final
cdef class Group:
    cdef readonly int index, longest
    cdef readonly bint platform, wide
    cdef public double room
    cdef readonly list stops, serving

@cython.final
cdef class Stop:
    cdef readonly str name
    cdef readonly Group group
    cdef readonly int index, member, turned, capacity, service
    cdef readonly long long bit, length
    cdef bint holds(self, long long load) noexcept

@cython.final
cdef class Comb:
    cdef readonly list places, below
    cdef readonly long long links

@cython.final
cdef class Step:
    cdef readonly int group, direction, offset, travel
    cdef readonly Comb near, far

@cython.final
cdef class Corridor:
    cdef readonly tuple key
    cdef readonly Group origin, target
    cdef readonly int out_side, in_side, flip
    cdef public list steps, admits
    cdef public int duration, turn
    cdef public long long first_links, last_links
    cdef public Corridor reverse

@cython.final
cdef class Way:
    cdef readonly list corridors
    cdef readonly Corridor last
    cdef readonly int least, greatest, moves

@cython.final
cdef class Parking:
    cdef readonly Group group
    cdef readonly list ways_in, ways_out
    cdef readonly int least
