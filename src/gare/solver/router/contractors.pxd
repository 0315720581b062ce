cdef int FOREVER

@cython.final
cdef class Passage:
    cdef readonly MultiInterval enter, usage, leave
    cdef readonly int least, greatest
    cdef MultiInterval _supported
    cpdef void reset(self, int start, int end, int least, int greatest) noexcept
    cpdef bint is_empty(self) noexcept
    cpdef void contract_room(self, Track track, long long load, bint turning) noexcept
    cpdef void contract_usage(self) noexcept
    cpdef void contract_duration(self) noexcept
    cpdef void contract_windows(self) noexcept
    cpdef void contract_transitions(self) noexcept
    cpdef void contract_within_windows(self) noexcept
    cdef void _support(self, MultiInterval known, int least, int greatest, MultiInterval unknown) noexcept
    cpdef void contract(self) noexcept
