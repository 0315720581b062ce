@cython.final
cdef class Entry:
    cdef readonly Call call
    cdef public Entry partner, before, after, planned, saved, next_stale
    cdef public Stock stock
    cdef public bint is_absent, is_elsewhere, is_saved, is_served
    cdef public int dbm, tbm, extra, services, day
    cdef public double seam, cost, keep_bonus
    cdef public list returns
    cdef void copy(self, Entry other) noexcept
    cdef int slots(self) noexcept
