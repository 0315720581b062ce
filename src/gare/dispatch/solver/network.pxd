cimport cython

cdef long long NEVER

@cython.final
cdef class Network:
    cdef readonly int trains, operations, end, resources, uses
    cdef readonly int[::1] first, train, first_predecessor, predecessor, first_use, resource, user, user_train, first_cost
    cdef readonly long long[::1] duration, start_lb, start_ub, release, threshold, coeff, increment, weight, slope, due
    @cython.locals(total=cython.longlong, k=int)
    cpdef long long cost(self, int op, long long time) noexcept
    @cython.locals(latest=cython.longlong, k=int)
    cpdef long long same_cost_until(self, int op, long long time) noexcept
