cdef int SERVICE_D, SERVICE_T

@cython.final
cdef class Stock:
    cdef readonly int index, coupling_group, max_dbm, max_tbm, time_d, time_t, services
    cdef readonly long long load
    cdef readonly list members
    cdef readonly object atlas, backward
    cdef readonly bint can_shunt
    cdef list _ways, _parkings
    cpdef int service_time(self, int service) noexcept
    cdef int dbm_after(self, int services, int dbm) noexcept
    cdef int tbm_after(self, int services, int tbm) noexcept
    @cython.locals(known=list, ways=list, row=int)
    cpdef list ways(self, Group origin, Group target, int sign)
    @cython.locals(known=list, parkings=list, at=int, row=int)
    cpdef list parkings(self, Group origin, Group target, int sign)

@cython.final
cdef class Condition:
    cdef readonly Stock stock
    cdef readonly int dbm, tbm
    cpdef bint equals(self, Condition other) noexcept

cdef class Call:
    cdef readonly int index, time, sign
    cdef readonly str name
    cdef public int ideal_dwell, max_dwell, position, fleet, partners_before, max_hold, queue_from, queue_until
    cdef public list approaches, preferred, mates, joint, reuses, partners, platforms, pinned
    cdef public Stop announced
    cdef public double moving_price, dropping_price
    cpdef double moving_cost(self, Stop stop) noexcept
    @cython.locals(members=cython.longlong)
    cpdef bint prefers(self, Stop stop) noexcept
    @cython.locals(members=cython.longlong)
    cpdef bint may_use(self, Stop stop) noexcept

@cython.final
cdef class DepartureCall(Call):
    cdef readonly int dbm, tbm
    cdef readonly bytearray accepts
    cdef public list returns

@cython.final
cdef class Unit(Call):
    cdef readonly Condition condition
    cdef public str arrival
    cdef public int least_turn, moves_from, excused_until, caught_in, caught_from
    cdef public Stop start
    cdef public DepartureCall source
