from gare.solver.search.ruins.ruin cimport Ruin

cdef int DRAWS

cdef class Workshop(Ruin):
    cdef bint apply(self) except -1
