cimport cython

from gare.solver.occupancy.route cimport Stay
from gare.solver.station.network cimport Stop

cdef int KEPT

@cython.final
cdef class InVain:
    cdef readonly int instants, refusals
    cdef list stays
    cdef void clear(self) noexcept
    @cython.locals(stay=Stay)
    cdef void note_refusal(self, Stay wanted, Stop stop) noexcept
    cdef list refused(self)
