cdef class Crowd(Ruin):
    cdef bint apply(self) except -1
