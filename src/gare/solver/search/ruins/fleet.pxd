cimport cython

from gare.solver.search.ruins.ruin cimport Ruin
from gare.solver.traffic cimport Call

cdef class Fleet(Ruin):
    @cython.locals(call=Call)
    cdef bint apply(self) except -1
