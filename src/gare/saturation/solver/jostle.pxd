cimport cython

from gare.runtime.rng cimport Rng

@cython.final
cdef class Jostler:
    cdef Rng rng
    cdef int period, routes, size, victims, best_size
    cdef int[::1] weight, line_of, category_of, capacity, min_share, carried, counted
    cdef int[::1] first, pair_first, other, low, high
    cdef int[::1] route, start, best_route, best_start, victim
    cdef long long[::1] blocked
    cdef double[::1] noise
    cdef long long value, lack
    cdef readonly long long best_value
    @cython.locals(k=int, r=int, q=int, t=int, train=int, threshold=double, change="long long", i=int)
    cpdef void move(self, int attempts, double temperature, double penalty)
    @cython.locals(train=int, k=int, gap=int, pair=int)
    cdef void _find_victims(self, int q, int t) noexcept
    @cython.locals(i=int)
    cdef void _count_exchange(self, int q, int sign) noexcept
    cdef void _count(self, int r, int change) noexcept
    @cython.locals(c=int, total="long long", lack="long long")
    cdef long long _lack(self) noexcept
    cdef void _add(self, int r, int t) noexcept
    cdef void _remove(self, int train) noexcept
    @cython.locals(k=int, cell=int, row=int)
    cdef void _spread(self, int r, int t, long long change) noexcept
    @cython.locals(train=int)
    cdef void _keep_if_best(self) noexcept
