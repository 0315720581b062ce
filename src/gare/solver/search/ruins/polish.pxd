cimport cython

from gare.solver.search.eviction cimport Eviction
from gare.solver.search.ruins.ruin cimport Ruin

cdef int DRAWS

cdef class Polish(Ruin):
    cdef Eviction eviction
    @cython.locals(_=int)
    cdef bint apply(self) except -1
