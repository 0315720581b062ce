cdef int FOREVER

@cython.final
cdef class OpenStay:
    cdef Group group
    cdef Corridor corridor
    cdef Move move, coupled_move
    cdef bint may_wait
    cdef OpenStay previous
    cdef Stop previous_stop
    cdef Channels channels
    cdef LastExits last_exits
    cdef BlockedIntervals blocked
    cdef int time, side, rank, hold, service, served, longest, closes_after, ideal
    cdef long long members, preferred, load, targets, if_held
    cdef double cost, surcharge, rate, long_rate, appeal
    cdef void clear(self) noexcept
    cdef inline int longest_with(self, OpenStay late) noexcept

@cython.final
cdef class StayPool:
    cdef list stays
    cdef int used
    @cython.locals(stay=OpenStay)
    cdef OpenStay enter(self, Group group, Corridor corridor, int time, long long members, long long load)
    @cython.locals(stay=OpenStay)
    cdef OpenStay follow(self, OpenStay previous, Stop stop, Corridor corridor, int time, long long members)
