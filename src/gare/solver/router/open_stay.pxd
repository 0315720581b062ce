cimport cython

from gare.solver.occupancy.gates cimport Channels
from gare.solver.occupancy.route cimport Run
from gare.solver.router.exits cimport Limits, Spells
from gare.solver.station.network cimport Corridor, Group, Stop

@cython.final
cdef class OpenStay:
    cdef Group group
    cdef Corridor corridor
    cdef Run run
    cdef OpenStay previous
    cdef Stop previous_stop
    cdef Channels channels
    cdef Limits limits
    cdef Spells spells
    cdef int time, side, rank, hold, service, served, longest, ideal
    cdef long long members, preferred, load, targets
    cdef double cost, surcharge, rate, appeal
    cdef void clear(self) noexcept

@cython.final
cdef class Pool:
    cdef list stays
    cdef int used
    @cython.locals(stay=OpenStay)
    cdef OpenStay enter(self, Group group, Corridor corridor, int time, long long members, long long load)
    @cython.locals(stay=OpenStay)
    cdef OpenStay follow(self, OpenStay previous, Stop stop, Corridor corridor, int time, long long members)
