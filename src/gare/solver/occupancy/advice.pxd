cimport cython

from gare.solver.occupancy.route cimport Route
from gare.solver.traffic cimport Call, Departure, Unit

@cython.final
cdef class Advice:
    cdef readonly list calls, pairs, partners
    cdef readonly bytearray services
    cdef readonly int ignored
    cpdef inline Call partner(self, Call call)
    cdef bint allows(self, Unit unit, Departure departure, int services) noexcept
    cdef void count(self, Route route, int times) noexcept
