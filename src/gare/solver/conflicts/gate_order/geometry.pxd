cdef int MASK_BITS, MOST_CONNECTORS, MEMO_SLOTS

@cython.final
cdef class GateRow:
    cdef readonly int count, lowest_place, highest_place
    cdef readonly bint are_lanes
    cdef bytearray count_below
    cdef short places[MASK_BITS]
    cdef long long lowest[MASK_BITS + 1]

@cython.final
cdef class Geometry:
    cdef readonly int index, last, shadow
    cdef bint is_from_wide, is_to_wide
    cdef list steps, overlaps
    cdef unsigned char lanes[MOST_CONNECTORS]
    cdef long long links[MOST_CONNECTORS]
    cdef int memo_of[MEMO_SLOTS]
    cdef int memo_earliest[MEMO_SLOTS]
    cdef int memo_latest[MEMO_SLOTS]
    cpdef void add(self, Step step, GateRow near, GateRow far)

@cython.final
cdef class Geometries:
    cdef object graph
    cdef int count
    cdef list by_corridor
    cdef dict imposed, rows
    @cython.locals(geometry=Geometry)
    cdef inline Geometry of(self, Corridor corridor)
