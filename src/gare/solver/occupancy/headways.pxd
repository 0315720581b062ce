cimport cython

from gare.solver.occupancy.buckets cimport Bucket, Buckets
from gare.solver.occupancy.crossings cimport Crossing
from gare.solver.occupancy.route cimport Run
from gare.solver.station.network cimport Comb, Corridor

cdef int BOTH_HANDS, HIGH_HAND, LOW_HAND, SURVEY_DEPTH, FAR, MASK_BITS, MEMO

@cython.final
cdef class LinkChange:
    cdef readonly Run run
    cdef int at, link

@cython.final
cdef class Headways:
    cdef list journal
    cdef readonly list near
    cdef readonly Buckets runs
    cdef readonly int moves, shadow, near_count
    @cython.locals(known=list)
    cdef inline Crossing crossings(self, Corridor ours, Corridor theirs)
    @cython.locals(bucket=Bucket, count=int, index=int, cell=int, slot=int)
    cpdef void find_near(self, Corridor corridor, int time) noexcept
    @cython.locals(bucket=Bucket, run=Run, crossing=Crossing, span=int, index=int)
    cdef int until_next_run(self, Corridor corridor, int time) noexcept
    @cython.locals(first=Crossing)
    cdef void _memorise(self, Corridor corridor, Run run, int slot) noexcept
    @cython.locals(index=int, other=Run, crossing=Crossing, gap=int, hand=int, theirs=int, apart=int)
    cdef bint is_clear_of(self, Run run, list others, int count) noexcept
    cpdef void book(self, Run run) noexcept
    @cython.locals(other=Run, index=int)
    cdef void book_among_near(self, Run run) noexcept
    @cython.locals(other=Run)
    cdef void release(self, Run run) noexcept
    cdef void survey(self, Run run) noexcept
    @cython.locals(other=Run, crossing=Crossing, index=int, at=int, lanes=int, gap=int, theirs=int, hand=int)
    cdef void _survey(self, Run run, int hands, int depth) noexcept
    @cython.locals(at=int, theirs=int)
    cdef inline void _bound(self, Run run, Crossing crossing, Run other, int hand) noexcept
    cdef bint push(self, Run other, Crossing crossing, int place, int hand) noexcept
    @cython.locals(comb=Comb, at=int, link=int)
    cdef bint _push(self, Run other, Crossing crossing, int place, int hand, int depth) noexcept
    @cython.locals(other=Run, crossing=Crossing, index=int, gap=int, theirs=int, ahead=bint)
    cdef bint _slide(self, Run run, int at, int link, int hand, int depth) noexcept
    cdef void set_link(self, Run run, int at, int link) noexcept
    cdef void restore(self, LinkChange change) noexcept
