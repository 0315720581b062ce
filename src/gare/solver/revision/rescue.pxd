cimport cython

from gare.solver.occupancy.records cimport Recorder
from gare.solver.occupancy.route cimport Route, Stay
from gare.solver.revision.precedent cimport Precedent
from gare.solver.revision.revision cimport Revision
from gare.solver.search.draft cimport Draft
from gare.solver.search.ruins.ruin cimport Ruin
from gare.solver.station.network cimport Corridor, Parking, Stop, Way
from gare.solver.traffic cimport Unit

cdef int FAR, MOST_CLEARINGS, MOST_ON_A_STOP, SOON

cdef class Rescue(Ruin):
    cdef Revision revision
    cdef Recorder recorder
    cdef double weight_at(self, double progress) noexcept
    @cython.locals(draft=Draft, precedent=Precedent, unit=Unit, mate=Unit, old=Route, _=int)
    cdef bint apply(self) except -1
    @cython.locals(precedent=Precedent)
    cdef Precedent _pick(self)
    @cython.locals(old=Route, stay=Stay, parking=Parking, way=Way, corridor=Corridor, first=int, time=int, draw=int, _=int)
    cdef void _clear(self, Precedent precedent) noexcept
    @cython.locals(stay=Stay, left=int)
    cdef void _clear_stop(self, Stop stop, int time) noexcept
