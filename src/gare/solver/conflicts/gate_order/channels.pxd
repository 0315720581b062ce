cdef int FOREVER, MOST_CONNECTORS, MOST_CONTACTS, MOST_LIMITS, MOST_CHANNELS, MOST_CHOICES
cdef int BOTH_SIDES, BELOW, ABOVE, EVICTED

@cython.final
cdef class ChannelSearch:
    cdef Headways headways
    cdef Rng rng
    cdef Channels found
    cdef Geometry geometry
    cdef bint wants_all, forward
    cdef int sign, choices, deepest, contacts
    cdef list others, overlaps
    cdef long long free[MOST_CONNECTORS]
    cdef int first_limit[MOST_CONTACTS + 1]
    cdef int sides[MOST_CONTACTS]
    cdef int lasts[MOST_CONTACTS]
    cdef int order[MOST_CONTACTS]
    cdef int connector[MOST_LIMITS]
    cdef long long below[MOST_LIMITS]
    cdef long long above[MOST_LIMITS]
    cdef long long was_free[MOST_LIMITS]
    @cython.locals(last=int)
    cdef void find_all(
        self, Geometry geometry, int time, int sign, long long origins, long long targets, bint forward, Channels found
    ) noexcept
    cdef bint find_one(self, Placement own, long long origins, long long targets, bint yielding) noexcept
    @cython.locals(evictions=int, at=int)
    cdef list blockers(self, Geometry geometry, int time, long long origins, long long targets, int most)
    @cython.locals(at=int)
    cdef void take_links(self, Placement own) noexcept
    @cython.locals(contact=int, limit=int, overlap=Overlap, place=int)
    cdef bint push_others(self, Placement own) noexcept
    @cython.locals(contacts=int, limits=int, index=int, gap=int, lasts=int, in_contact=bint)
    @cython.locals(other=Placement, overlap=Overlap)
    cdef bint _list_contacts(self, Geometry geometry, int time, bint yielding) noexcept
    @cython.locals(contact=int, at=int)
    cdef inline void _sort_contacts(self) noexcept
    @cython.locals(low=int, high=int)
    cdef inline void _set_limit(self, int limit, Overlap overlap, Placement other, bint yielding) noexcept
    @cython.locals(at=int)
    cdef void _begin(self, long long origins, long long targets) noexcept
    @cython.locals(evict_first=bint, side=int)
    cdef bint _choose(self, int depth, int evictions) noexcept
    @cython.locals(contact=int, first=int, end=int, limit=int)
    cdef inline bint _pass(self, int depth, int side, int evictions) noexcept
    @cython.locals(other=Placement, contact=int)
    cdef bint _evict(self, int depth, int evictions) noexcept
    cdef inline long long _origins(self) noexcept
    cdef inline long long _targets(self) noexcept
    @cython.locals(origins=cython.longlong, targets=cython.longlong, index=int)
    cdef inline bint _is_known(self) noexcept
    cdef void _note_channel(self) noexcept
