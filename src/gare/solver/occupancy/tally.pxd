cimport cython

from gare.solver.occupancy.route cimport Route
from gare.solver.traffic cimport Rules

cdef int SERVICE_D, SERVICE_T

@cython.final
cdef class Tally:
    cdef readonly long long uncovered, unmet_reuses, trains, departures, maintenances
    cdef readonly long long km_left, seconds_left, junctions, disjunctions, dwell, off_platform
    cdef readonly double surcharge
    cdef void count(self, Route route, int times) noexcept
    cpdef double cost(self, Rules rules) noexcept
