cimport cython

from gare.solver.occupancy.route cimport Route, Run, Stay
from gare.solver.revision.precedent cimport Precedent
from gare.solver.traffic cimport Rules, Unit

cdef long long DAY

@cython.final
cdef class Agenda:
    cdef list precedents, routes
    cdef Rules rules
    cpdef Precedent precedent_of(self, Stay stay)
    cpdef int ready(self, Stay stay) noexcept
    cpdef int service(self, Stay stay) noexcept
    @cython.locals(precedent=Precedent, unit=Unit, route=Route)
    cpdef list convoy(self, Stay stay)
    @cython.locals(index=int)
    cpdef list seams(self, list convoy)
    @cython.locals(parted=cython.longlong)
    cpdef long long service_start(self, Stay stay) noexcept
    @cython.locals(done=cython.longlong)
    cpdef long long assembly_start(self, Run run) noexcept
    cdef bint allows(self, Stay stay) noexcept
    @cython.locals(stay=Stay)
    cdef bint _all_fit(self, list convoy) noexcept
    @cython.locals(time=cython.longlong)
    cdef bint _fits(self, Stay stay) noexcept
    @cython.locals(first=int)
    cdef bint _undoes_a_junction(self, Stay stay) noexcept
    @cython.locals(other=Stay)
    cdef bint _undoes_a_disjunction(self, Stay stay) noexcept
    @cython.locals(other=Stay, at=int)
    cdef bint hides_a_disjunction(self, Stay stay) noexcept
    @cython.locals(stay=Stay, precedent=Precedent)
    cdef bint _leave_as_planned(self, list convoy) noexcept
    @cython.locals(precedent=Precedent, same_slot=bint)
    cdef bint _stay_coupled(self, Stay stay, Stay other) noexcept
