cimport cython

from gare.solver.station.network cimport Group, Stop

cdef int DAY, SERVICE_D, SERVICE_T

@cython.final
cdef class Rules:
    cdef readonly bint strict, blank_gates_reverse
    cdef readonly int days, horizon_end, junction_time, disjunction_time, reversal_time, min_assembly_time
    cdef readonly int min_stay, max_maintenances
    cdef readonly double junction_cost, disjunction_cost, km_left_cost, seconds_left_cost
    cdef readonly double platform_cost, dwell_cost, reuse_cost, uncovered_cost
    @cython.locals(cost=double)
    cdef double service_cost(self, int services, int dbm, int tbm, double price) noexcept
    @cython.locals(best=int, most=int, day=int, left=int)
    cdef int roomiest_day(self, list slots, int earliest, int latest) noexcept

@cython.final
cdef class Stock:
    cdef readonly int index, coupling_group, max_dbm, max_tbm, time_d, time_t, services
    cdef readonly long long load
    cdef readonly list members
    cdef readonly object atlas
    cdef list _ways, _parkings
    cpdef int service_time(self, int service) noexcept
    cdef int dbm_after(self, int services, int dbm) noexcept
    cdef int tbm_after(self, int services, int tbm) noexcept
    @cython.locals(known=list, ways=list)
    cpdef list ways(self, Group origin, Group target)
    @cython.locals(known=list, parkings=list, at=int)
    cpdef list parkings(self, Group origin, Group target)

@cython.final
cdef class Condition:
    cdef readonly Stock stock
    cdef readonly int dbm, tbm
    cpdef bint equals(self, Condition other) noexcept

cdef class Call:
    cdef readonly int index, time, sign
    cdef readonly str name
    cdef public int ideal_dwell, max_dwell, position, fleet, partners_before
    cdef public list approaches, preferred, mates, joint, reuses, partners
    @cython.locals(members=cython.longlong)
    cpdef bint prefers(self, Stop stop) noexcept

@cython.final
cdef class Departure(Call):
    cdef readonly int dbm, tbm
    cdef readonly bytearray accepts
    cdef readonly list returns

@cython.final
cdef class Unit(Call):
    cdef readonly Condition condition
    cdef public str arrival
    cdef public Stop start
    cdef public Departure source
