cdef int SERVICE_D, SERVICE_T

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
cdef class DepartureCall(Call):
    cdef readonly int dbm, tbm
    cdef readonly bytearray accepts
    cdef public list returns

@cython.final
cdef class Unit(Call):
    cdef readonly Condition condition
    cdef public str arrival
    cdef public Stop start
    cdef public DepartureCall source
