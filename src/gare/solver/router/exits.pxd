cimport cython

from gare.solver.occupancy.gates cimport Channels
from gare.solver.occupancy.route cimport Stay
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.occupancy.tracks cimport Track
from gare.solver.router.half cimport Half
from gare.solver.router.open_stay cimport Instants, OpenStay
from gare.solver.station.network cimport Corridor, Stop
from gare.solver.traffic cimport Call

cdef int FOREVER

@cython.final
@cython.freelist(32)
cdef class Exit:
    cdef Corridor sequence, corridor
    cdef int delay
    cdef bint is_exact
    cdef Exit following

@cython.final
cdef class Exits:
    cdef Half half
    cdef Schedule schedule
    cdef Call call
    cdef Exit first
    cdef void forget(self) noexcept
    cdef int delay(self, OpenStay here, Corridor corridor) noexcept
    @cython.locals(known=Exit, earliest=int, ideal=int, latest=int)
    cdef double least_cost(self, OpenStay here, Corridor corridor, int least_stay, double budget) noexcept
    @cython.locals(instants=Instants, jump=int)
    cdef void _look(self, OpenStay here, Exit known, double budget) noexcept
    @cython.locals(known=Exit)
    cdef Exit _find(self, OpenStay here, Corridor corridor)
    @cython.locals(channels=Channels, stop=Stop, track=Track, stay=Stay, sign=int, jump=int, channel=int)
    @cython.locals(origins=cython.longlong, targets=cython.longlong)
    cdef int _until_open(self, OpenStay here, Corridor corridor, int time, bint forward) noexcept
