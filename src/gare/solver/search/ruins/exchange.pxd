cimport cython

from gare.solver.search.ruins.ruin cimport Ruin
from gare.solver.traffic cimport Call

cdef class Exchange(Ruin):
    @cython.locals(seed=Call)
    cdef bint apply(self) except -1
