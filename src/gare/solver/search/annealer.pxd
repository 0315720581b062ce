@cython.final
cdef class Annealer:
    cdef Ledger ledger
    cdef readonly Schedule schedule
    cdef readonly Guide guide
    cdef readonly Draft draft
    cdef readonly Estimates estimates
    cdef readonly Repair repair
    cdef readonly list ruins
    cdef readonly Stretch stretch
    cpdef void cover_stretch(self, int first, int end, int width)
    @cython.locals(draft=Draft, unit=Unit, departure=DepartureCall, is_covered=bint)
    cpdef bint cover_pairs(self, list pairs, list formers)
    cpdef void cover(self, Call call)
    @cython.locals(draft=Draft, mate=Call)
    cpdef bint cover_pair(self, Unit unit, DepartureCall departure, int forcings)
    @cython.locals(ruin=Ruin, total=double, _=int)
    cpdef void run(self, list window, int steps)
    @cython.locals(accepted=bint)
    cpdef tuple try_changes(self, object recorder, dict changes, double loss)
    @cython.locals(ruin=Ruin)
    cdef Ruin _pick_ruin(self, double total)
    cdef void finish(self, bint accepted) noexcept
