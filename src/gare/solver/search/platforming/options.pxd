cdef int FOREVER, MASK_BITS, MOST_TIMES, RESIDUES
cdef long long HALF_MASK
cdef double IMPOSSIBLE

@cython.final
cdef class PlatformRoute:
    cdef Move move
    cdef Stop stop
    cdef int count
    cdef int times[MOST_TIMES]
    cdef int options[MOST_TIMES]

@cython.final
cdef class CallOptions:
    cdef Call call
    cdef CallOptions departure
    cdef Meeting meeting
    cdef readonly int due
    cdef int least, longest, count, place, arrival_place, chosen
    cdef long long low_key, high_key
    cdef list routes, route_of
    cdef int times[MASK_BITS]
    cdef double costs[MASK_BITS]
    cdef double by_residue[RESIDUES]
    cdef long long excluded[MASK_BITS]
    @cython.locals(cost=double, time=int, route=PlatformRoute)
    cdef void keep(self, list offers, double cancelling) noexcept
    @cython.locals(bit=cython.longlong)
    cdef void _add(self, double cost) noexcept
    cdef inline double cheapest(self, unsigned long long gone) noexcept
    cdef inline long long key_of(self, long long gone) noexcept
    @cython.locals(option=int, is_own=bint, is_any=bint, cancelled=cython.longlong, route=PlatformRoute, other=PlatformRoute)
    cdef bint excludes(self, CallOptions later, Conflicts conflicts) noexcept
    @cython.locals(own=Corridor, theirs=Corridor, arrives=bint, is_arrival=bint, is_any=bint, shift=int, after=int)
    @cython.locals(before=int, least=int, most=int, earliest=int, at=int, index=int, gap=int)
    @cython.locals(mask=cython.longlong, bit=cython.longlong)
    cdef bint _exclude(self, PlatformRoute route, CallOptions later, PlatformRoute other) noexcept
