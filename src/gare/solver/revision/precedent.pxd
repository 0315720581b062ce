cimport cython

from gare.solver.occupancy.route cimport Route, Run, Stay
from gare.solver.traffic cimport Rules, Unit

cdef long long MODULUS

@cython.final
cdef class Precedent:
    cdef readonly Unit unit
    cdef public tuple record
    cdef public Route route
    cdef public Stay current
    cdef public list mates, convoy, margins
    cdef public bint was_used, is_whole, is_kept, is_bound, is_fixed, is_joined
    cdef public long long signature
    cdef public int past_services, index, ready, joined_at, closed_from, closed_until
    cdef public int service_times[3]
    cpdef bint is_current(self, Stay stay) noexcept
    @cython.locals(old=Route)
    cdef bint is_followed(self, Route route, bint by_links) noexcept
    @cython.locals(old=Route, stay=Stay, model=Stay, index=int)
    cdef bint shares(self, Route route, int count, bint by_links) noexcept
    cdef bint is_served_alike(self, Stay stay, Stay model) noexcept
    @cython.locals(at=int)
    cdef bint are_alike(self, Run run, Run other, bint by_links) noexcept
    @cython.locals(stay=Stay, signature=cython.longlong)
    cpdef long long signature_of(self, Route route, Rules rules) noexcept

@cython.locals(stay=Stay, previous=Stay)
cdef long long _mix_convoy(long long signature, list convoy) noexcept
cdef long long _mix(long long signature, long long number) noexcept
