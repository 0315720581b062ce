cimport cython

@cython.final
cdef class Buckets:
    cdef int shift, last
    cdef list nothing
    cdef readonly list lists
    cdef int index(self, int time) noexcept
    cpdef list at(self, int time)
    @cython.locals(items=list, index=cython.Py_ssize_t)
    cdef void add(self, object item, int start, int end) noexcept
    @cython.locals(items=list)
    cdef void remove(self, object item, int start, int end) noexcept
