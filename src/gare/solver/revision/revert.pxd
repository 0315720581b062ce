cimport cython

from gare.solver.occupancy.headways cimport Headways
from gare.solver.occupancy.records cimport Recorder
from gare.solver.occupancy.route cimport Route, Run, Stay
from gare.solver.revision.precedent cimport Precedent
from gare.solver.revision.revision cimport Revision
from gare.solver.search.ruins.ruin cimport Ruin
from gare.solver.traffic cimport Call, Unit

cdef int DRAWS, MOST_TRAINS

cdef class Revert(Ruin):
    cdef Revision revision
    cdef Recorder recorder
    cdef list units
    cdef double thoroughness
    @cython.locals(unit=Unit, done=int, most=int, restored=bint)
    cdef bint apply(self) except -1
    @cython.locals(_=int, call=Call, route=Route, index=int, precedent=Precedent)
    cdef Unit _pick(self)
    cdef void _include(self, Unit unit) noexcept
    @cython.locals(precedent=Precedent, old=Route, holder=Route, mate=Unit, stay=Stay)
    cdef void _clear_for(self, Unit unit) noexcept
    @cython.locals(headways=Headways, index=int, run=Run, other=Run)
    cdef void _clear_runs(self, Route old, bint of_any) noexcept
    @cython.locals(stay=Stay)
    cdef void _include_some(self, list stays, bint of_any) noexcept
    cdef bint _restore(self, Unit unit) noexcept
