@cython.final
cdef class FailureCache:
    cdef int instants
    cdef readonly list refusals
    cdef list last_refusals
    @cython.locals(stay=Stay)
    cpdef void clear(self) noexcept
    @cython.locals(stay=Stay)
    cpdef void note_refusal(self, Stay wanted, Stop stop, int service) noexcept
    @cython.locals(stay=Stay)
    cpdef bint has_refused(self, Group group, int service, int start, int end) noexcept
