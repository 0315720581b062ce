cdef long long METRE, TRAIN_COUNT

@cython.final
cdef class Group:
    cdef readonly int index, longest
    cdef public int first_side, last_side
    cdef readonly bint platform, wide
    cdef public double room
    cdef readonly list stops, serving

@cython.final
cdef class Stop:
    cdef readonly str name
    cdef readonly Group group
    cdef readonly int index, member, turned, capacity, service
    cdef public int most_trains
    cdef readonly long long bit, length
    cdef bint holds(self, long long load) noexcept

@cython.final
cdef class Step:
    cdef readonly int group, direction, offset, travel, headway

@cython.final
cdef class Corridor:
    cdef readonly int index, out_side, in_side, flip, crossings, duration, entrance
    cdef public int turn, abreast
    cdef public long long starts, ends
    cdef readonly Group origin, target
    cdef public Corridor reverse
    cdef public bytearray admits
    cdef readonly list steps
    cdef readonly tuple connectors
    cpdef void add(self, Step step)

@cython.final
cdef class Way:
    cdef readonly list corridors
    cdef readonly Corridor last
    cdef readonly int least, greatest, moves, crossings

@cython.final
cdef class Parking:
    cdef readonly Group group
    cdef readonly list ways_in, ways_out
    cdef readonly int least, services
    cdef readonly bint is_platform
    cdef readonly double room
