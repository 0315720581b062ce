cdef int FAR, CAPACITY

@cython.final
cdef class MultiInterval:
    cdef readonly int count
    cdef int lows[CAPACITY]
    cdef int highs[CAPACITY]
    cpdef int lower(self) noexcept
    cpdef int upper(self) noexcept
    cpdef int first_from(self, int time) noexcept
    cpdef void reset(self, int low, int high) noexcept
    cpdef void append(self, int low, int high) noexcept
    cpdef void remove(self, int low, int high) noexcept
    cdef void _split(self, int at, int low, int high) noexcept
    cpdef void clip(self, int low, int high) noexcept
    cpdef void intersect(self, MultiInterval other, int shift) noexcept
