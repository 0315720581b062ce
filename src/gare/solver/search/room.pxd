cimport cython

from gare.solver.occupancy.route cimport Route, Stay
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.search.draft cimport Draft

@cython.final
cdef class Room:
    cdef Draft draft
    cdef Schedule schedule
    cdef int most
    @cython.locals(stay=Stay, displaced=list)
    cpdef bint free_one(self, list stays) noexcept
    @cython.locals(stay=Stay)
    cdef bint _has_newcomer(self, list displaced) noexcept
    @cython.locals(stay=Stay, route=Route)
    cdef bint _take(self, list displaced) noexcept
