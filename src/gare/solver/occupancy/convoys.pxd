cimport cython

from gare.solver.occupancy.route cimport Route, Run, Stay
from gare.solver.occupancy.tally cimport Tally
from gare.solver.traffic cimport Rules

@cython.final
cdef class Convoys:
    cdef Rules rules
    cdef Tally tally
    cpdef void board(self, Stay stay) noexcept
    cdef void alight(self, Stay stay) noexcept
    cdef inline void _recount(self, Stay stay) noexcept
    @cython.locals(stay=Stay)
    cdef bint goes_through(self, Run in_run, Run out_run, int service) noexcept
    @cython.locals(cost=double)
    cdef double cost_between(self, Run in_run, Run out_run, int service) noexcept
    @cython.locals(stay=Stay)
    cdef bint allow(self, Route route) noexcept
    @cython.locals(other=Stay)
    cdef bint _may_part(self, Run run) noexcept
    @cython.locals(run=Run, other=Stay, one_group=bint, entered=int)
    cdef bint _may_join(self, Route route, Stay stay) noexcept

@cython.locals(stay=Stay, other=Stay, index=int, later=int)
cdef bint _joins_surely(list convoy) noexcept
@cython.locals(stay=Stay, between=bint)
cdef bint _one_block(list convoy, Stay one, Stay other) noexcept
@cython.locals(other=Stay, at=int)
cdef void _insert(list convoy, Stay stay, int sign) noexcept
@cython.locals(at=int)
cdef void _delete(list convoy, Stay stay) noexcept
@cython.locals(stay=Stay, seams=int)
cdef int _seams(list convoy) noexcept
