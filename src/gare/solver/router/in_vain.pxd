cimport cython

from gare.solver.occupancy.route cimport Stay
from gare.solver.station.network cimport Parking, Stop

@cython.final
cdef class InVain:
    cdef int instants
    cdef readonly list refusals
    cpdef void clear(self) noexcept
    @cython.locals(stay=Stay)
    cpdef void note_refusal(self, Stay wanted, Stop stop, int service) noexcept
    @cython.locals(stay=Stay, parking=Parking, left=list)
    cpdef list worth_asking(self, list parkings, int service, int start, int end)
