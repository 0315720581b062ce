cimport cython

from gare.solver.search.ruins.ruin cimport Ruin
from gare.solver.station.network cimport Corridor
from gare.solver.traffic cimport Call

cdef int DRAWS

cdef class Opening(Ruin):
    cdef bint apply(self) except -1
    @cython.locals(corridor=Corridor, start=int)
    cdef void _make_way(self, Call call) noexcept
