cimport cython

from gare.solver.occupancy.gates cimport Channels
from gare.solver.occupancy.route cimport Run
from gare.solver.station.network cimport Corridor, Group, Stop

@cython.final
cdef class Instants:
    cdef int earliest, ideal, latest, later, sooner, time, delay
    cdef bint forward
    cdef void begin(self, int earliest, int ideal, int latest, int delay) noexcept
    @cython.locals(has_later=bint, has_sooner=bint)
    cdef bint advance(self) noexcept
    cdef void skip(self, int seconds) noexcept

@cython.final
cdef class OpenStay:
    cdef Instants instants
    cdef Group group
    cdef Corridor corridor
    cdef Run run
    cdef OpenStay previous
    cdef Stop previous_stop
    cdef Channels channels
    cdef int time, side, rank, hold, service, served, longest, ideal
    cdef long long members, preferred, load
    cdef double cost, surcharge, rate, appeal
    cdef void clear(self) noexcept
    cdef bint is_free_call(self) noexcept

@cython.final
cdef class Pool:
    cdef list stays
    cdef int used
    @cython.locals(stay=OpenStay)
    cdef OpenStay enter(self, Group group, Corridor corridor, int time, long long members, long long load)
    @cython.locals(stay=OpenStay)
    cdef OpenStay follow(self, OpenStay previous, Stop stop, Corridor corridor, int time, long long members)
