cdef int CELLS

@cython.final
cdef class Bucket:
    cdef readonly int count
    cdef readonly Bucket more
    cdef readonly list items
    cdef int starts[CELLS]
    cdef int marks[CELLS]
    cdef long long loads[CELLS]

@cython.final
cdef class Buckets:
    cdef int shift, last
    cdef readonly list buckets
    cdef int index(self, int time) noexcept
    @cython.locals(bucket=Bucket, index=cython.size_t, cell=cython.size_t)
    cdef void add(self, object item, int start, int end, int mark, long long load) noexcept
    @cython.locals(index=cython.size_t)
    cdef void remove(self, object item, int start, int end) noexcept
    @cython.locals(first=Bucket, bucket=Bucket, cell=cython.size_t, last=cython.size_t)
    cdef inline void _remove_from(self, size_t index, object item, int start) noexcept
