from gare.solver.search.ruins.ruin cimport Ruin

cdef class Crowd(Ruin):
    cdef bint apply(self) except -1
