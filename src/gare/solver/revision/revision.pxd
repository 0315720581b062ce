cimport cython

from gare.solver.occupancy.route cimport Route, Run, Stay
from gare.solver.occupancy.tally cimport Tally
from gare.solver.revision.agenda cimport Agenda
from gare.solver.revision.precedent cimport Precedent
from gare.solver.traffic cimport Call, Departure, Rules, Unit

cdef double IMPOSSIBLE

@cython.final
cdef class Revision:
    cdef list routes, stakes
    cdef Tally tally
    cdef Rules rules
    cdef readonly list precedents
    cdef readonly Agenda agenda
    cdef readonly int now, changed, stranded
    cdef readonly double price, penalty
    cdef readonly bytearray is_changed, is_stranded
    cdef bytearray hides_a_disjunction
    cdef bytearray is_on_old_route, is_spoken_for
    @cython.locals(unit=Unit, mate=Precedent, stake=double)
    cdef double _stake(self, Precedent precedent) noexcept
    cdef void _enter(self, Precedent precedent) noexcept
    cpdef Precedent precedent(self, Unit unit)
    cdef bint is_fixed(self, Unit unit) noexcept
    cdef double stake(self, Unit unit) noexcept
    @cython.locals(old=Route, is_new=int)
    cdef double toll(self, Unit unit, Departure departure) noexcept
    cdef int services_held(self, Route route) noexcept
    @cython.locals(run=Run)
    cpdef bint meets(self, Route route, Call call) noexcept
    cdef bint may_take(self, Route route) noexcept
    @cython.locals(stay=Stay)
    cdef bint allows(self, Route route) noexcept
    @cython.locals(unit=Unit, precedent=Precedent, index=int, run=Run, stay=Stay)
    cdef void count(self, Route route, int times) noexcept
    cdef bint _is_held(self, Unit unit) noexcept
    @cython.locals(run=Run, stay=Stay, route=Route)
    cdef bint _is_in_its_joint(self, Stay own, Call call) noexcept
    @cython.locals(precedent=Precedent, stay=Stay)
    cdef bint _has_its_past(self, Route route, bint by_links) noexcept
    @cython.locals(stay=Stay)
    cdef void _review_others(self, list convoy, Stay own) noexcept
    @cython.locals(index=int, precedent=Precedent, route=Route, changed=int, stranded=int, hides=int)
    cdef void _review(self, Unit unit) noexcept
    @cython.locals(index=int, stay=Stay, late=int, early=int)
    cdef bint _is_hurried(self, Precedent precedent, Route route) noexcept
    @cython.locals(stay=Stay)
    cdef bint _can_spare(self, list convoy, int seconds) noexcept
    @cython.locals(index=int, precedent=Precedent)
    cpdef list units(self, bytearray flags)
