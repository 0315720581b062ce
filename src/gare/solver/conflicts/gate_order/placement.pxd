cdef int MOST_CONNECTORS

@cython.final
@cython.freelist(64)
cdef class Placement:
    cdef Geometry geometry
    cdef readonly Move move
    cdef readonly int time, surveyed, pins, neighbour_count
    cdef bint has_links
    cdef readonly list neighbours
    cdef unsigned char links[MOST_CONNECTORS]
    cdef unsigned char lowest[MOST_CONNECTORS]
    cdef unsigned char highest[MOST_CONNECTORS]
    cpdef bytes path(self)
    @cython.locals(at=int)
    cdef void follow(self, bytes path) noexcept
    cdef inline void add_neighbour(self, Placement other) noexcept
    @cython.locals(last=int, at=int)
    cdef inline void drop_neighbour(self, Placement other) noexcept
