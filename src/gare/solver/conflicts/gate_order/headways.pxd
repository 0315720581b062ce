cdef int BOTH_SIDES, HIGH_SIDE, LOW_SIDE, SURVEY_DEPTH, FAR, MASK_BITS, MEMO_SLOTS

@cython.final
cdef class Headways:
    cdef list journal, near
    cdef readonly Buckets booked
    cdef int shadow, near_count
    @cython.locals(bucket=Bucket, count=int, index=int, cell=int, slot=int)
    cdef void find_near(self, Geometry geometry, int time) noexcept
    @cython.locals(first=Overlap)
    cdef void _memorise(self, Geometry geometry, Placement other, int slot) noexcept
    @cython.locals(bucket=Bucket, other=Placement, overlap=Overlap, span=int, index=int)
    cdef int until_next_move(self, Geometry geometry, int time) noexcept
    @cython.locals(index=int, other=Placement, overlap=Overlap, gap=int, side=int, theirs=int, apart=int)
    cdef bint is_clear_of(self, Placement own, list others, int count) noexcept
    @cython.locals(other=Placement, index=int)
    cdef void add(self, Placement own) noexcept
    @cython.locals(other=Placement)
    cdef void remove(self, Placement own) noexcept
    @cython.locals(move=Move, path=bytes)
    cdef void publish_path(self, Placement own) noexcept
    cdef void survey(self, Placement own) noexcept
    @cython.locals(other=Placement, overlap=Overlap, index=int, at=int, lanes=int, gap=int, theirs=int, side=int)
    cdef void _survey(self, Placement own, int sides, int depth) noexcept
    @cython.locals(at=int, theirs=int)
    cdef inline void _bound(self, Placement own, Overlap overlap, Placement other, int side) noexcept
    cdef bint push(self, Placement other, Overlap overlap, int place, int side) noexcept
    @cython.locals(row=GateRow, at=int, link=int)
    cdef bint _push(self, Placement other, Overlap overlap, int place, int side, int depth) noexcept
    @cython.locals(other=Placement, overlap=Overlap, index=int, gap=int, theirs=int, ahead=bint)
    cdef bint _slide(self, Placement own, int at, int link, int side, int depth) noexcept
