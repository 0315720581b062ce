@cython.final
cdef class Convoys:
    cdef public long long junctions, disjunctions, shunts
    cpdef void board(self, Stay stay) noexcept
    cdef void alight(self, Stay stay) noexcept
    cdef inline void _recount(self, Stay stay) noexcept

@cython.locals(stay=Stay)
cdef bint goes_through(Move in_move, Move out_move, int service) noexcept
@cython.locals(other=Stay, at=int)
cdef void _insert(list convoy, Stay stay, int sign) noexcept
@cython.locals(at=int)
cdef void _delete(list convoy, Stay stay) noexcept
@cython.locals(stay=Stay, seams=int)
cdef int _seams(list convoy) noexcept
