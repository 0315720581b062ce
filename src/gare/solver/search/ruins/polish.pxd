cdef int DRAWS

cdef class Polish(Ruin):
    cdef Eviction eviction
    @cython.locals(_=int)
    cdef bint apply(self) except -1
    cdef double present_weight(self) noexcept
