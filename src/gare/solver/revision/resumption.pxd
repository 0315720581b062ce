cimport cython

from gare.solver.occupancy.route cimport Route, Run, Stay
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.revision.precedent cimport Precedent
from gare.solver.router.open_stay cimport OpenStay, Pool
from gare.solver.traffic cimport Call, Stock, Unit

cdef int FOREVER
cdef double LINGER

@cython.final
cdef class Resumption:
    cdef Schedule schedule
    cdef Precedent precedent
    cdef Route host
    cdef int index, host_index, offset
    @cython.locals(precedent=Precedent)
    cdef bint applies_to(self, Call call) noexcept
    @cython.locals(precedent=Precedent, model=Stay, run=Run, here=OpenStay, waiting=cython.longlong)
    cdef OpenStay enter(self, Pool pool, Unit unit, Stock stock, Route former, bint roomy)
    cdef int reopening(self) noexcept
    @cython.locals(old=Route, current=Stay, after=Stay, model=Stay, stay=Stay, index=int)
    cdef void add_past(self, list stays, Route former) noexcept
    @cython.locals(unit=Unit, mate=Precedent, route=Route, waiting=cython.longlong)
    cdef long long _find_host(self, Stay model) noexcept
    @cython.locals(old=Run, run=Run, at=int)
    cdef Run _run_to(self, Stay model, int index, Route former)
