@cython.final
cdef class Overlap:
    cdef int chain_earliest, chain_latest, earliest, latest, at, their_at
    cdef bint is_entry, repeats, can_yield
    cdef Overlap next
    cdef GateRow row, their_row

@cython.locals(known=list)
cdef Overlap first_overlap(Geometry ours, Geometry theirs)
@cython.locals(overlap=Overlap, following=Overlap, at=int, their_at=int)
cdef Overlap _find_overlaps(Geometry ours, Geometry theirs)
@cython.locals(step=Step, other=Step, entry=Overlap, leaving=Overlap, before=Overlap)
cdef void _add_overlaps(list chain, Geometry ours, int at, Geometry theirs, int their_at)
