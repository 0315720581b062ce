cdef class Siding(Ruin):
    @cython.locals(stay=Stay)
    cdef bint apply(self) except -1
