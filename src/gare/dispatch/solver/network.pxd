cimport cython

cdef long long NEVER
cdef int DEPTH_BITS, OFF_PATH

@cython.final
cdef class Network:
    cdef readonly int trains, operations, end, resources, uses
    cdef readonly int[::1] first, train, first_predecessor, predecessor, first_use, resource, user, user_train, first_cost
    cdef readonly long long[::1] duration, start_lb, start_ub, release, threshold, coeff, increment, weight, slope, due
    @cython.locals(total=cython.longlong, k=int)
    cpdef long long cost(self, int op, long long time) noexcept
    @cython.locals(latest=cython.longlong, k=int)
    cpdef long long same_cost_until(self, int op, long long time) noexcept
    @cython.locals(op=int, paid=cython.longlong, ahead=cython.longlong, time=cython.longlong)
    cdef long long foreseen(self, long long[::1] ranks, int train, long long until) noexcept
    @cython.locals(train=int, gain=double, lead=cython.longlong, running=bint)
    cpdef double splice_gain(self, long long[::1] early, long long[::1] late, long long rank) noexcept
