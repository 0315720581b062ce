cimport cython

cdef int CELLS

@cython.final
@cython.no_gc
cdef class Bucket:
    cdef readonly int count
    cdef readonly Bucket more
    cdef readonly long long cells[11]

@cython.final
cdef class TrackGroup:
    cdef readonly int following, opposing, shift, last
    cdef readonly list buckets
    cdef int index(self, int time) noexcept
    cdef Bucket at(self, int time)
    @cython.locals(move=cython.longlong)
    cpdef void change(self, int time, int direction, int a, int b, bint present) noexcept
    @cython.locals(bucket=Bucket)
    cdef void _add(self, int index, long long move) noexcept
    @cython.locals(first=Bucket, bucket=Bucket)
    cdef void _remove(self, int index, long long move) noexcept
