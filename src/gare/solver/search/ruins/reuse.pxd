cimport cython

from gare.solver.search.ruins.ruin cimport Ruin
from gare.solver.traffic cimport Call

cdef int DRAWS

cdef class Reuse(Ruin):
    @cython.locals(partner=Call)
    cdef bint apply(self) except -1
