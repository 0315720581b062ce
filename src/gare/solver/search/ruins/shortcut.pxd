cimport cython

from gare.solver.occupancy.route cimport Stay
from gare.solver.search.ruins.ruin cimport Ruin

cdef int DRAWS, FAR, FEW_STAYS

cdef class Shortcut(Ruin):
    @cython.locals(stay=Stay, _=int)
    cdef bint apply(self) except -1
