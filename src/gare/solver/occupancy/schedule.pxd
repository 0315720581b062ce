cimport cython

from gare.runtime.rng cimport Rng
from gare.solver.occupancy.headways cimport Headways
from gare.solver.occupancy.route cimport Route, Run, Stay
from gare.solver.occupancy.tally cimport Tally
from gare.solver.occupancy.tracks cimport Track
from gare.solver.station.network cimport Corridor, Step, Stop
from gare.solver.traffic cimport Call, Condition, Rules, Unit

cdef double ANY_HAND

@cython.final
cdef class Regating:
    cdef Run run
    cdef list links

@cython.final
cdef class Schedule:
    cdef readonly object problem
    cdef readonly Rules rules
    cdef readonly Rng rng
    cdef readonly Headways headways
    cdef readonly Tally tally
    cdef readonly list tracks, routes, slots, bounties, journal, stale
    cdef readonly double earned
    cdef bytearray paired
    cpdef Track track(self, Stop stop)
    cpdef Route route_of(self, Call call)
    @cython.locals(mate=Call, host=Route, nearest=int)
    cpdef Route host(self, Call call)
    @cython.locals(upstream=Route)
    cpdef Condition condition(self, Unit unit)
    cpdef double cost(self) noexcept
    @cython.locals(stay=Stay)
    cpdef bint admit(self, Route route) noexcept
    cpdef void remove(self, Route route) noexcept
    cpdef bint refit(self, Route route, int services) noexcept
    cpdef void regate(self, Run run, int lean) noexcept
    cdef void lift(self, Run run) noexcept
    cpdef int mark(self) noexcept
    cpdef void undo(self, int mark) noexcept
    cpdef void commit(self) noexcept
    cdef void _record(self, Route route) noexcept
    cdef void _restore_gates(self, Regating regating) noexcept
    cdef void _reverse(self, Route route) noexcept
    @cython.locals(stay=Stay)
    cdef list _own_runs(self, Route route)
    @cython.locals(index=int, run=Run)
    cdef bint _book_runs(self, Route route) noexcept
    @cython.locals(stay=Stay)
    cdef void _attach(self, Route route) noexcept
    @cython.locals(stay=Stay)
    cdef void _detach(self, Route route) noexcept
    @cython.locals(stay=Stay)
    cdef void _count(self, Route route, int times) noexcept
    @cython.locals(low=cython.longlong, platform=cython.longlong, corridor=Corridor, step=Step)
    cdef int _lean(self, Run run) noexcept
    @cython.locals(bounty=double)
    cdef void _earn(self, Call call, int times) noexcept
    cdef void _recount(self, Stay stay) noexcept
    @cython.locals(stay=Stay, other=Stay)
    cdef bint _operations_fit(self, Route route) noexcept
    @cython.locals(other=Stay)
    cdef bint _may_couple(self, Route route, Stay stay, Run run) noexcept

@cython.locals(other=Stay, at=int)
cdef void _insert(list convoy, Stay stay, int sign) noexcept
cdef void _delete(list convoy, Stay stay) noexcept
@cython.locals(stay=Stay)
cdef int _seams(list convoy) noexcept
