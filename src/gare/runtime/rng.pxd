cimport cython

@cython.final
cdef class Rng:
    cdef long long state
    cpdef long long bits(self) noexcept
    cpdef int below(self, int n) noexcept
    cpdef double uniform(self) noexcept
    cpdef bint chance(self, double probability) noexcept
