cimport cython

from gare.runtime.rng cimport Rng
from gare.solver.occupancy.route cimport Route, Stay
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.occupancy.tracks cimport Track
from gare.solver.search.draft cimport Draft

cdef int DAY
cdef long long METRE

@cython.final
cdef class Room:
    cdef Draft draft
    cdef Schedule schedule
    cdef Rng rng
    cdef int most
    cdef Track track
    cdef Stay wanted
    cdef list displaced
    @cython.locals(stay=Stay)
    cpdef bint free_one(self, list stays) noexcept
    @cython.locals(other=Stay, others=list, start=int, end=int)
    cdef bint _find_displaced(self, Stay wanted) noexcept
    @cython.locals(other=Stay)
    cdef bint _put_in_order(self, list others) noexcept
    @cython.locals(other=Stay, gone=Stay)
    cdef bint _thin_out(self, list others, int time, long long load) noexcept
    @cython.locals(other=Stay, chosen=Stay, total=double, weight=double)
    cdef Stay _pick(self, list others, int time)
    cdef bint _can_go(self, Stay stay) noexcept
    @cython.locals(stay=Stay)
    cdef bint _hits_newcomer(self) noexcept
    @cython.locals(stay=Stay, route=Route)
    cdef bint _take_displaced(self) noexcept
