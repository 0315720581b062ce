cimport cython

from gare.solver.station.network cimport Comb, Corridor, Step

@cython.final
cdef class Crossing:
    cdef int chain_earliest, chain_latest, earliest, latest, at, their_at
    cdef bint is_entry, repeats, can_yield
    cdef Crossing next
    cdef Comb comb, their_comb

@cython.locals(step=Step, other=Step, crossing=Crossing, following=Crossing)
cdef Crossing _chain(Corridor ours, Corridor theirs)
@cython.locals(entry=Crossing, leaving=Crossing, before=Crossing)
cdef void _add(list chain, int at, Step step, int their_at, Step other)
