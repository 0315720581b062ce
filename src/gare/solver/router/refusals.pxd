cimport cython

from gare.solver.occupancy.route cimport Stay
from gare.solver.station.network cimport Stop

cdef int KEPT

@cython.final
cdef class Refusals:
    cdef readonly int count
    cdef list stays
    @cython.locals(stay=Stay)
    cdef void note(self, Stay wanted, Stop stop) noexcept
    cpdef list latest(self)
