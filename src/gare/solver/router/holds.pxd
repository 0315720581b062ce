cdef int FAR, MOST_INSTANTS

@cython.final
cdef class Holds:
    cdef Ledger ledger
    cdef Call call
    cdef int now, earliest, latest, count
    cdef double rate
    cdef long long reached
    cdef int corridors[MOST_INSTANTS]
    cdef int times[MOST_INSTANTS]
    cdef int jumps[MOST_INSTANTS]
    cdef long long platforms[MOST_INSTANTS]
    cdef void begin(self, Call call, int now, int earliest, double rate, double budget) noexcept
    cdef inline double cost_at(self, int time) noexcept
    @cython.locals(at=int)
    cdef int first_open(self, Corridor corridor, int time, long long members) noexcept
    @cython.locals(at=int, sign=int, index=int, conflicts=Conflicts, channels=Channels)
    cdef int _look(self, Corridor corridor, int time) noexcept

cdef int least_hold_near(Call call, int hold, int span) noexcept
