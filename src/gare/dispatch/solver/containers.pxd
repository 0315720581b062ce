cimport cython

@cython.final
cdef class Journal:
    cdef long long[::1] value, committed
    cdef signed char[::1] is_changed
    cdef int[::1] changed
    cdef int changes
    cdef void set(self, int index, long long value) noexcept
    @cython.locals(k=int)
    cdef void close(self, bint keep) noexcept

@cython.final
cdef class Agenda:
    cdef int[::1] item
    cdef long long[::1] priority
    cdef signed char[::1] holds
    cdef int size
    @cython.locals(hole=int)
    cdef void push(self, int item, long long priority) noexcept
    @cython.locals(hole=int, child=int)
    cdef int pop(self) noexcept
    cdef void clear(self) noexcept
    cdef inline void _fill(self, int slot, int item, long long priority) noexcept
