cimport cython

from gare.runtime.rng cimport Rng
from gare.solver.intervals cimport MultiInterval
from gare.solver.occupancy.crossings cimport Crossing
from gare.solver.occupancy.headways cimport Headways
from gare.solver.occupancy.route cimport Run
from gare.solver.station.network cimport Corridor

cdef int FAR, FOREVER, MOST_CONTACTS, MOST_LIMITS, MOST_CHANNELS, MOST_CHOICES, BOTH_HANDS, BELOW, ABOVE, EVICTED

@cython.final
cdef class Channels:
    cdef readonly int count, jump
    cdef readonly long long origins[16]
    cdef readonly long long targets[16]

@cython.final
cdef class Gates:
    cdef Headways headways
    cdef Rng rng
    cdef readonly Channels channels
    cdef Channels found
    cdef Corridor corridor
    cdef bint wants_all, forward
    cdef int sign, choices, deepest, contacts
    cdef list runs, crossings
    cdef long long free[101]
    cdef int first_limit[129]
    cdef int hands[128]
    cdef int lasts[128]
    cdef int order[128]
    cdef int connector[1024]
    cdef long long below[1024]
    cdef long long above[1024]
    cdef long long was_free[1024]
    @cython.locals(last=int)
    cpdef void find(
        self, Corridor corridor, int time, int sign, long long origins, long long targets, bint forward, Channels found
    ) noexcept
    @cython.locals(contact=int, at=int)
    cdef inline void _sort_contacts(self) noexcept
    @cython.locals(targets=cython.longlong, index=int)
    cpdef long long reach(self, Corridor corridor, int time, int sign, long long origins) noexcept
    cpdef long long reach_back(self, Corridor corridor, int time, int sign, long long targets) noexcept
    @cython.locals(time=int, span=int)
    cpdef void keep_open(self, Corridor corridor, long long origin, long long target, MultiInterval starts) noexcept
    cdef bint is_open(self, Run run) noexcept
    @cython.locals(evictions=int, at=int)
    cpdef list blockers(self, Corridor corridor, int time, int sign, long long origins, long long targets, int most)
    cdef bint book(self, Run run) noexcept
    cdef bint _is_clear(self, Run run) noexcept
    cdef bint _find_one(
        self, Corridor corridor, int time, long long origins, long long targets, bint yielding
    ) noexcept
    @cython.locals(at=int)
    cdef void _take_links(self, Run run) noexcept
    @cython.locals(contact=int, limit=int, crossing=Crossing, place=int)
    cdef bint _push(self, Run run) noexcept
    @cython.locals(contacts=int, limits=int, index=int, other=Run, gap=int, lasts=int, in_contact=bint, crossing=Crossing)
    cdef bint _list_contacts(self, Corridor corridor, int time, bint yielding) noexcept
    @cython.locals(low=int, high=int)
    cdef inline void _set_limit(self, int limit, Crossing crossing, Run other, bint yielding) noexcept
    @cython.locals(at=int)
    cdef void _begin(self, long long origins, long long targets) noexcept
    @cython.locals(evict_first=bint, hand=int)
    cdef bint _choose(self, int depth, int evictions) noexcept
    @cython.locals(contact=int, first=int, end=int, limit=int)
    cdef inline bint _pass(self, int depth, int hand, int evictions) noexcept
    @cython.locals(run=Run, contact=int)
    cdef bint _evict(self, int depth, int evictions) noexcept
    cdef inline long long _origins(self) noexcept
    cdef inline long long _targets(self) noexcept
    @cython.locals(origins=cython.longlong, targets=cython.longlong, index=int)
    cdef inline bint _is_known(self) noexcept
    cdef void _note_channel(self) noexcept
