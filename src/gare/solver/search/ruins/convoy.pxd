cimport cython

from gare.solver.occupancy.route cimport Route
from gare.solver.search.ruins.rematch cimport Rematch
from gare.solver.traffic cimport Call, Departure, Unit

cdef int DRAWS
cdef double IMPOSSIBLE

cdef class Convoy(Rematch):
    @cython.locals(_=int)
    cdef bint apply(self) except -1
    @cython.locals(best=Call, other=Call, distance=int, change=double, least=double)
    cdef Call _best_joint(self, Call call)
    @cython.locals(unit=Unit, departure=Departure, ours=Route, theirs=Route, index=int, change=double, changed=bint)
    cdef double _change(self, Call arrival, Call leaving) noexcept
    @cython.locals(call=Call, index=int)
    cdef bint _pair_off(self, Call arrival, Call leaving) noexcept
