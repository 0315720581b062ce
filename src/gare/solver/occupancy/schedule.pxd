cimport cython

from gare.runtime.rng cimport Rng
from gare.solver.occupancy.advice cimport Advice
from gare.solver.occupancy.convoys cimport Convoys
from gare.solver.occupancy.gates cimport Gates
from gare.solver.occupancy.headways cimport Headways, LinkChange
from gare.solver.occupancy.route cimport Route, Run, Stay
from gare.solver.occupancy.tally cimport Tally
from gare.solver.occupancy.tracks cimport Track
from gare.solver.revision.revision cimport Revision
from gare.solver.station.network cimport Stop
from gare.solver.traffic cimport Call, Condition, Rules, Unit

cdef int SERIALS

@cython.final
cdef class Schedule:
    cdef readonly object problem
    cdef readonly Rules rules
    cdef readonly Rng rng
    cdef readonly Headways headways
    cdef readonly Gates gates
    cdef readonly Tally tally
    cdef readonly Advice advice
    cdef public Revision revision
    cdef Convoys convoys
    cdef readonly list tracks, routes, slots, journal, stale
    cdef readonly set touched
    cdef long long serial_base, serials
    cdef bytearray paired
    cpdef inline Track track(self, Stop stop)
    cpdef inline Route route_of(self, Call call)
    @cython.locals(mate=Call, host=Route, nearest=int)
    cpdef Route host(self, Call call)
    @cython.locals(upstream=Route)
    cpdef inline Condition condition(self, Unit unit)
    cpdef double cost(self) noexcept
    @cython.locals(stay=Stay, mark=int)
    cpdef bint admit(self, Route route) noexcept
    cpdef void remove(self, Route route) noexcept
    @cython.locals(condition=Condition, renewed=Route)
    cpdef bint refit(self, Route route, int services) noexcept
    cpdef int mark(self) noexcept
    cpdef void undo(self, int mark) noexcept
    @cython.locals(change=LinkChange, route=Route, stay=Stay)
    cpdef void commit(self) noexcept
    cdef inline bint _keeps_the_past(self, Route route) noexcept
    cdef void _record(self, Route route) noexcept
    @cython.locals(index=int, run=Run)
    cdef void _reverse(self, Route route) noexcept
    @cython.locals(host=Route)
    cdef bint _has_its_calls(self, Route route) noexcept
    @cython.locals(stay=Stay)
    cdef bint _has_slots(self, Route route) noexcept
    @cython.locals(index=int, run=Run)
    cdef bint _book_runs(self, Route route) noexcept
    @cython.locals(index=int, run=Run)
    cdef void _release_runs(self, Route route) noexcept
    @cython.locals(stay=Stay)
    cdef void _attach(self, Route route) noexcept
    @cython.locals(stay=Stay)
    cdef void _detach(self, Route route) noexcept
    @cython.locals(stay=Stay)
    cdef void _count(self, Route route, int times) noexcept
