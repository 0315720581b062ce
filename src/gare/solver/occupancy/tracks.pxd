cimport cython

from gare.solver.intervals cimport MultiInterval
from gare.solver.occupancy.buckets cimport Buckets
from gare.solver.occupancy.route cimport Run, Stay
from gare.solver.station.network cimport Stop

cdef int FAR

@cython.final
cdef class Track:
    cdef readonly Stop stop
    cdef bint yard
    cdef readonly Buckets stays
    @cython.locals(stay=Stay, stays=list, index=int)
    cpdef list during(self, int start, int end)
    cpdef void add(self, Stay stay) noexcept
    cdef void remove(self, Stay stay) noexcept
    @cython.locals(other=Stay)
    cdef void _share_load(self, Stay stay, long long change) noexcept
    cpdef bint has_room(self, int start, int end, long long size) noexcept
    @cython.locals(other=Stay)
    cdef bint _fits(self, list others, int start, int end, long long size) noexcept
    @cython.locals(other=Stay)
    cdef bint admits(self, Stay stay) noexcept
    @cython.locals(partner=Stay, came_with=list, leaves_with=list)
    cdef bint _keeps_order_with_partners(self, Stay stay) noexcept
    @cython.locals(other=Stay)
    cdef bint _in_order(self, Stay stay, Run run, int sign) noexcept
    @cython.locals(other=Stay, stays=list, same_run=bint)
    cpdef void keep_exits(
        self, int sign, int time, int side, int rank, Run run, long long size, int out_side, MultiInterval exits
    ) noexcept
    @cython.locals(other=Stay)
    cpdef void keep_free(self, long long size, bint turning, MultiInterval usage) noexcept
    @cython.locals(other=Stay)
    cdef int _room_again(self, int time, long long size) noexcept
