cimport cython

@cython.final
cdef class Rng:
    cdef long long state
    cpdef long long bits(self) noexcept
    cpdef int below(self, int n) noexcept
    @cython.locals(count=int, rest=cython.longlong, bit=int, _=int)
    cpdef int member(self, long long mask) noexcept
    cpdef double uniform(self) noexcept
    cpdef bint chance(self, double probability) noexcept
