cdef int ATTEMPTS

@cython.final
cdef class Merger:
    cdef Annealer annealer
    cdef readonly Recorder recorder
    cdef readonly long long offered, kept
    @cython.locals(known=dict, exchange=dict, kept=bint, misfits=set, _=int)
    cpdef merge(self, object proposal)
    @cython.locals(holder=Itinerary)
    cdef bint _is_current(self, dict exchange, dict known)

cdef bint _rematches(dict exchange, dict known)
