cimport cython

from gare.solver.occupancy.gates cimport Gates
from gare.solver.occupancy.route cimport Route, Run, Stay
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.router.contractors cimport Passage
from gare.solver.station.network cimport Corridor, Stop
from gare.solver.traffic cimport Departure, Rules, Unit

cdef int MOST_PATHS

@cython.final
cdef class GroupPath:
    cdef readonly list corridors, stays

@cython.final
cdef class PathRouter:
    cdef Schedule schedule
    cdef Rules rules
    cdef Gates gates
    cdef GroupPath path
    cdef list units, departures, stops, passages
    cdef long long load
    cdef int start, end, paths_left
    cdef readonly long long attempts
    @cython.locals(unit=Unit, departure=Departure)
    cpdef bint route(self, list units, list departures, GroupPath path)
    @cython.locals(unit=Unit, member=Unit, departure=Departure, entry=Corridor, onward=Corridor, stop=Stop)
    @cython.locals(members=cython.longlong, allowed=cython.longlong, first=bint, last=bint)
    cdef list _options(self, int index)
    @cython.locals(entry=Corridor, onward=Corridor, anywhere=cython.longlong)
    cdef bint _fits_alone(self, int index, Stop stop)
    cdef bint _try_paths(self, list options)
    @cython.locals(passage=Passage, onward=Corridor, least=int, greatest=int)
    cdef Passage _reset(self, int index)
    @cython.locals(entry=Corridor, onward=Corridor)
    cdef bint _turns(self, int index) noexcept
    @cython.locals(passage=Passage)
    cdef void _contract_room(self, int index, Stop stop) noexcept
    cdef bint _filter_resource_usage(self)
    @cython.locals(passage=Passage, origin=Stop, target=Stop)
    cdef bint _filter_connectors(self)
    @cython.locals(passage=Passage, neighbour=Passage, entry=Corridor, onward=Corridor)
    cdef bint _propagate(self) noexcept
    @cython.locals(passage=Passage, entry=Corridor, onward=Corridor, stop=Stop)
    cdef bint _book(self)
    @cython.locals(entry=Run, onward=Run, stop=Stop, rank=int)
    cdef Route _route_of(self, Unit unit, Departure departure, list runs)
