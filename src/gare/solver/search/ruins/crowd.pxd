cimport cython

from gare.solver.search.ruins.ruin cimport Ruin

@cython.final
cdef class Crowd(Ruin):
    cdef bint apply(self) except -1
