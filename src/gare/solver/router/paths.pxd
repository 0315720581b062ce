cdef int MOST_PATHS

@cython.final
cdef class GroupPath:
    cdef readonly list corridors, stays

@cython.final
cdef class PathRouter:
    cdef Schedule schedule
    cdef Ledger ledger
    cdef SolverParameters parameters
    cdef Conflicts conflicts
    cdef GroupPath path
    cdef list units, departures, stops, passages
    cdef long long load
    cdef int start, end, paths_left
    cdef readonly long long attempts
    @cython.locals(unit=Unit, departure=DepartureCall)
    cpdef bint route(self, list units, list departures, GroupPath path)
    @cython.locals(unit=Unit, member=Unit, departure=DepartureCall, entry=Corridor, onward=Corridor, stop=Stop)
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
    @cython.locals(entry=Move, onward=Move, stop=Stop, rank=int)
    cdef Itinerary _itinerary_of(self, Unit unit, DepartureCall departure, list moves)
