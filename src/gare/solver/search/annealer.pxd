cimport cython

from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.search.draft cimport Draft
from gare.solver.search.guide cimport Guide
from gare.solver.search.repair cimport Repair
from gare.solver.search.ruins.ruin cimport Ruin
from gare.solver.settings cimport Settings
from gare.solver.traffic cimport Call

@cython.final
cdef class Annealer:
    cdef readonly Schedule schedule
    cdef Settings settings
    cdef readonly Guide guide
    cdef readonly Draft draft
    cdef readonly Repair repair
    cdef list ruins
    cdef double total_weight
    cpdef void cover(self, Call call)
    cpdef void run(self, int steps)
    @cython.locals(ruin=Ruin)
    cdef Ruin _pick_ruin(self)
    cdef void _finish(self, bint accepted) noexcept
