cimport cython

from gare.solver.occupancy.route cimport Stay
from gare.solver.search.ruins.ruin cimport Ruin

cdef class Siding(Ruin):
    @cython.locals(stay=Stay)
    cdef bint apply(self) except -1
