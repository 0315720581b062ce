cdef int FOREVER
cdef long long TRAIN_COUNT

cdef class Yard(Track):
    cdef Buckets changes
    cdef readonly list openings, peaks
    @cython.locals(trains=int)
    cpdef void add(self, Stay stay) noexcept
    cpdef void remove(self, Stay stay) noexcept
    @cython.locals(first=int, last=int, index=cython.size_t, opening=int)
    cdef void _recount(self, Stay stay, int trains) noexcept
    @cython.locals(bucket=Bucket, cell=int, peak=int)
    cdef int _peak(self, int index) noexcept
    @cython.locals(bucket=Bucket, cell=int, rise=int)
    cdef int _rise(self, int index, int time) noexcept
    @cython.locals(index=int, opening=int)
    cpdef long long load_at(self, int time) noexcept
    @cython.locals(most_others=int, index=int, opening=int, peak=int)
    cpdef bint admits(self, Stay stay) noexcept
    @cython.locals(bucket=Bucket, cell=int, first=int, time=int)
    cdef bint _overflows(self, Stay stay, int index, int most_rise) noexcept
    @cython.locals(bucket=Bucket, cell=int, first=int, never=int, index=int)
    cdef int _next_exit(self, int time) noexcept
    @cython.locals(partner=Stay)
    cdef bint _keeps_order_with_partners(self, Stay stay) noexcept
    @cython.locals(other=Stay)
    cdef bint _in_order(self, Stay stay, Move move, int sign) noexcept
