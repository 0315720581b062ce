cimport cython

from gare.solver.station.network cimport Corridor, Stop
from gare.solver.traffic cimport Condition, Departure, Rules, Stock, Unit

cdef int FAR, SERVICE_D, SERVICE_T
cdef long long DAY

@cython.final
cdef class Run:
    cdef readonly Corridor corridor
    cdef readonly int time
    cdef public long long origin, target
    cdef readonly long long junctions, disjunctions
    cdef public list links
    cdef readonly list before, after
    cpdef list riders(self)
    @cython.locals(stay=Stay)
    cpdef int assembly_start(self, Rules rules) noexcept

@cython.final
cdef class Stay:
    cdef readonly int enter, exit, in_key, out_key, in_side, out_side  # what the ledger reads comes first
    cdef public long long size
    cdef readonly long long in_load, out_load
    cdef readonly Unit unit
    cdef readonly Run in_run, out_run
    cdef readonly int in_rank, out_rank, service, service_time, service_day, due
    cdef readonly Stop stop
    cdef readonly Stock stock
    cpdef void fix(self, int sign, int time, int side, int rank, Run run) noexcept
    cpdef void serve(self, int service, int day) noexcept
    cdef bint keeps_order_with(self, Stay other) noexcept
    cpdef bint in_block_with(self, Stay other) noexcept
    cpdef int service_start(self, Rules rules) noexcept
    cdef int slack(self, Rules rules) noexcept

cdef int _compare(int a, int b) noexcept

@cython.final
cdef class Route:
    cdef readonly Unit unit
    cdef readonly Condition condition, onward
    cdef readonly Departure departure
    cdef readonly list stays
    cdef readonly Stay first, last
    cdef readonly int start, end, services, moves, dwell, off_platform, reuses
    @cython.locals(stay=Stay)
    cdef void _survey(self) noexcept
    cdef void _depart(self, Departure departure)
    @cython.locals(stay=Stay, members=cython.longlong)
    cdef bint is_sound(self, Rules rules) noexcept
    cdef int _longest(self, Stay stay) noexcept
    @cython.locals(old=Stay)
    cpdef Route refitted(self, Condition condition, int services)
