cimport cython

from gare.runtime.rng cimport Rng
from gare.solver.intervals cimport MultiInterval
from gare.solver.occupancy.route cimport Run
from gare.solver.station.network cimport Corridor, Group, Stop

cdef int FAR

@cython.final
cdef class Stand:
    cdef Front front
    cdef Stop stop
    cdef Stand previous
    cdef double cost
    cdef MultiInterval exits

@cython.final
cdef class Front:
    cdef list stands
    cdef Group group
    cdef Corridor corridor
    cdef Run run
    cdef int time, side, rank, hold, service, longest, ideal, exits_side, wait, hurry
    cdef long long size
    cdef double rate, cost
    cdef void clear(self) noexcept
    cdef void add(self, Stand stand) noexcept
    @cython.locals(stand=Stand, members=cython.longlong)
    cdef long long look(self, int time, double budget) noexcept
    @cython.locals(stand=Stand, best=Stand)
    cdef Stand cheapest(self, long long members, Rng rng)

@cython.final
cdef class Pool:
    cdef list fronts, stands
    cdef int fronts_used, stands_used
    cdef void recycle(self) noexcept
    @cython.locals(front=Front)
    cdef Front front(self, Group group, Corridor corridor, int time, long long size)
    @cython.locals(stand=Stand)
    cdef Stand stand(self, Front front, Stop stop, Stand previous, double cost)
