@cython.final
cdef class Lock:
    cdef readonly int index, direction, travel, on_a, on_b
    cdef readonly str name
    cdef public bytes met
    @cython.locals(byte=cython.uchar)
    cdef inline bint meets(self, Lock other) noexcept
    cpdef bint crosses(self, Lock other) noexcept

@cython.final
cdef class Choice:
    cdef readonly bytes code
    cdef readonly int entry, exit
    cdef long long entry_bit, exit_bit
    cdef readonly Lock lock
    cdef int blockers
    cdef double total
    cdef Choice before

@cython.final
cdef class RouteStage:
    cdef readonly Step step
    cdef readonly list choices

@cython.final
cdef class Locks:
    cdef object graph, users
    cdef list all, by_corridor, longest
    cdef dict listed, by_gates, by_ends, between
    @cython.locals(stages=list)
    cdef inline list stages(self, Corridor corridor)
    @cython.locals(met=object)
    cpdef object _met_by(self, route)
