cdef int FAR, FOREVER
cdef long long METRE

cdef class Track:
    cdef readonly Stop stop
    cdef int alone_from, full_at
    cdef readonly Buckets stays
    cdef Stay obstacle
    cdef readonly list bars
    cdef Bar bar
    @cython.locals(bar=Bar)
    @cython.final
    cdef bint _is_barred(self, Stay stay) noexcept
    @cython.locals(bucket=Bucket, cell=int, index=int, since=int)
    cpdef list during(self, int start, int end)
    @cython.locals(bucket=Bucket, cell=int, time=int, stay=Stay, twin=Move)
    cdef Move twin_of(self, Move move, int sign)
    cpdef void add(self, Stay stay) noexcept
    cpdef void remove(self, Stay stay) noexcept
    @cython.locals(other=Stay, bucket=Bucket, cell=int, index=int, since=int)
    cdef void _share_load(self, Stay stay, long long change) noexcept
    @cython.locals(bucket=Bucket, cell=int, index=int, since=int)
    cpdef bint admits(self, Stay stay) noexcept
    cdef bint _goes_with(self, Stay stay, Stay other) noexcept
    @cython.locals(time=int, present=Stay)
    cdef bint _is_one_too_many(self, Stay stay, Stay other) noexcept
    @cython.locals(bucket=Bucket, cell=int, load=cython.longlong)
    cpdef long long load_at(self, int time) noexcept
    @cython.locals(move=Move)
    cdef bint _keeps_order(self, Stay stay, Stay other) noexcept
    @cython.locals(other=Stay, gone=list, fits=bint)
    cpdef list blockers(self, Stay stay, int most, Rng rng)
    @cython.locals(other=Stay, chosen=Stay, total=double, weight=double)
    cdef Stay _draw_occupant(self, Stay stay, Rng rng)
    @cython.locals(other=Stay, end=int, on=int, off=int)
    cdef int shorten_by(self, Stay stay, int sign) noexcept
    @cython.locals(other=Stay, beyond=int)
    cdef int lengthen_by(self, Stay stay, int sign) noexcept
    @cython.locals(bucket=Bucket, cell=int, first=int)
    cdef int _next_exit(self, int time) noexcept
    @cython.locals(other=Stay)
    cpdef void keep_free(self, long long load, bint turning, MultiInterval usage) noexcept
    cdef int _room_again(self, int time, long long load) noexcept
