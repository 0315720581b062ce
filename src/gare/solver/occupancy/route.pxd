cimport cython

from gare.solver.station.network cimport Corridor, Stop
from gare.solver.traffic cimport Call, Condition, Departure, Rules, Stock, Unit

cdef int FAR
cdef long long DAY

@cython.final
@cython.freelist(64)
cdef class Run:
    cdef readonly Corridor corridor
    cdef readonly int time, surveyed, pins, neighbour_count
    cdef readonly bint booked, has_links
    cdef readonly list neighbours, before, after
    cdef readonly long long origin, target, serial, junctions, disjunctions
    cdef unsigned char links[101]
    cdef unsigned char lowest[101]
    cdef unsigned char highest[101]
    cpdef int link(self, int at) noexcept
    @cython.locals(at=int)
    cpdef void set_links(self, bytes links, int first) noexcept
    cdef inline void add_neighbour(self, Run other) noexcept
    @cython.locals(last=int, at=int)
    cdef inline void drop_neighbour(self, Run other) noexcept
    cdef bint is_like(self, Run other) noexcept
    cpdef list riders(self)
    @cython.locals(stay=Stay)
    cpdef int assembly_start(self, Rules rules) noexcept

@cython.final
@cython.freelist(64)
cdef class Stay:
    cdef readonly int enter, exit, in_spot, out_spot, in_side, out_side  # what the ledger reads comes first
    cdef public long long load
    cdef readonly long long total_load
    cdef readonly Unit unit
    cdef readonly Run in_run, out_run
    cdef readonly int in_rank, out_rank, service, service_time, service_day, due
    cdef readonly Stop stop
    cdef readonly Stock stock
    cpdef inline void fix(self, int sign, int time, int side, int rank, Run run) noexcept
    cpdef void serve(self, int service, int day) noexcept
    cdef bint keeps_order_with(self, Stay other) noexcept
    cpdef bint in_block_with(self, Stay other) noexcept
    cpdef int service_start(self, Rules rules) noexcept
    cdef int slack(self, Rules rules) noexcept

cdef int _compare(int a, int b) noexcept

@cython.final
@cython.freelist(16)
cdef class Route:
    cdef readonly Unit unit
    cdef readonly Condition condition, onward
    cdef readonly Departure departure
    cdef readonly list stays
    cdef readonly Stay first, last
    cdef double saving
    cdef readonly int start, end, services, moves, dwell, off_platform, reuses
    @cython.locals(stay=Stay)
    cdef void _survey(self) noexcept
    cdef void _depart(self, Departure departure)
    @cython.locals(stay=Stay)
    cpdef inline Run run(self, int index)
    @cython.locals(stay=Stay, dwell=int)
    cpdef double paid_by(self, Call call, Rules rules) noexcept
    @cython.locals(stay=Stay, members=cython.longlong, done=int)
    cdef bint is_sound(self, Rules rules) noexcept
    cdef bint _may_reverse(self, Stay stay, Rules rules) noexcept
    cdef int _longest(self, Stay stay) noexcept
    @cython.locals(old=Stay)
    cpdef Route refitted(self, Condition condition, int services)
