cimport cython

from gare.solver.occupancy.route cimport Route
from gare.solver.search.eviction cimport Eviction
from gare.solver.search.ruins.ruin cimport Ruin
from gare.solver.search.slots cimport Slots
from gare.solver.traffic cimport Call, Departure, Stock, Unit

cdef int DRAWS

cdef class Opening(Ruin):
    cdef Eviction eviction
    cdef Slots slots
    cdef list stocks
    @cython.locals(urgency=double)
    cdef double weight_at(self, double progress) noexcept
    @cython.locals(_=int)
    cdef bint apply(self) except -1
    @cython.locals(host=Route, stock=Stock)
    cdef bint _open(self, Call call) noexcept
    @cython.locals(departure=Departure, first=int, offset=int)
    cdef Stock _likely_stock(self, Call call)
