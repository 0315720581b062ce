cdef int DRAWS, LEEWAYS, SERVICE_D

@cython.final
cdef class AssignmentAnnealer:
    cdef AssignmentModel model
    cdef AssignmentSettings settings
    cdef Rng rng
    cdef Guide guide
    cdef double bonus
    cdef double leeways[LEEWAYS]
    @cython.locals(entry=Entry, change=double, _=int)
    cpdef void run(self, list window, int steps, double temperature)
    cdef bint _change(self, Entry entry) noexcept
    @cython.locals(extra=int)
    cdef bint _change_services(self, Entry unit) noexcept
    @cython.locals(call=Call, partner=Call, other=Entry, distance=int, index=int)
    cdef Entry _draw_partner(self, Entry entry)
    @cython.locals(third=Entry, as_convoy=bint)
    cdef bint _rematch(self, Entry unit, Entry departure) noexcept
    @cython.locals(third=Entry, _=int)
    cdef Entry _third(self, Entry spare, Entry wanted, Entry taken)
    cdef void _exchange(self, Entry unit, Entry departure, bint as_convoy) noexcept
    cdef void _cross(self, Entry unit, Entry departure) noexcept
