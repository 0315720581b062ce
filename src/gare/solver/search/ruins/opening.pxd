cimport cython

from gare.solver.search.ruins.ruin cimport Ruin
from gare.solver.search.shove cimport Shove
from gare.solver.station.network cimport Corridor
from gare.solver.traffic cimport Call

cdef int DRAWS

cdef class Opening(Ruin):
    cdef Shove shove
    cdef bint apply(self) except -1
    @cython.locals(corridor=Corridor)
    cdef bint _make_way(self, Call call) noexcept
