cimport cython

@cython.final
cdef class ConflictGraph:
    cdef readonly int size
    cdef readonly long long[::1] weight
    cdef readonly int[::1] first, neighbour, constraint_count
    @cython.locals(v=int, k=int, i=int, u=int, count=int, row=int, seen="int[::1]")
    cdef int _link(self, int[::1] row_first, int[::1] member, int[::1] own_first, int[::1] own_row) except -1
    @cython.locals(larger="int[::1]")
    cdef void _make_room(self, int count)
    @cython.locals(v=int)
    cpdef list bit_rows(self, list order)

@cython.final
cdef class Selection:
    cdef ConflictGraph graph
    cdef readonly long long weight
    cdef signed char[::1] chosen
    cdef long long[::1] blocked
    @cython.locals(k=int)
    cdef void _spread(self, int v, long long change) noexcept
    cdef void add(self, int v) noexcept
    cdef void drop(self, int v) noexcept
    @cython.locals(k=int)
    cdef void force(self, int v) noexcept
    cdef bint is_free(self, int v) noexcept
