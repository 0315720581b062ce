cimport cython

from gare.solver.occupancy.route cimport Route
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.search.draft cimport Draft
from gare.solver.settings cimport SweepSettings
from gare.solver.traffic cimport Call, Rules

@cython.final
cdef class Trouble:
    cdef Draft draft
    cdef Schedule schedule
    cdef readonly list calls
    cdef SweepSettings settings
    @cython.locals(call=Call, at=int, share=double, reached=double)
    cpdef list draw(self)
    @cython.locals(count=int, at=int, other=int, trouble=double, total=double, each=double)
    cdef list _shares(self)
    @cython.locals(route=Route, rules=Rules, small=double, paid=double)
    cdef double _of(self, Call call)
