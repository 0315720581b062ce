cdef class SameFleet(Ruin):
    @cython.locals(call=Call)
    cdef bint apply(self) except -1
