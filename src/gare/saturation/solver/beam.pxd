cimport cython

@cython.final
cdef class Shortlist:
    cdef int width, size
    cdef double[::1] score
    cdef int[::1] item
    cdef bint admits(self, double score) noexcept
    @cython.locals(k=int, child=int)
    cdef void push(self, double score, int item) noexcept
    cdef void _move(self, int source, int target) noexcept

@cython.final
cdef class Beam:
    cdef int period, routes, lines, categories, stride, reach
    cdef int[::1] after, line_of, line_end, category_of, capacity, headway, min_share
    cdef long long[::1] weight, multiplier, value, next_value, seen
    cdef int[::1] latest, state, next_state, trail, layer_first
    cdef double[::1] price
    cdef double blend, penalty, best_score
    cdef Shortlist shortlist
    cdef int size, depth, outside, best_depth, best_item
    cdef long long salt
    cdef readonly long long best_value
    @cython.locals(r=int, q=int, k=int)
    cpdef void open(self, list before, list behind, list allowed, int width)
    @cython.locals(q=int, start=int, row=int)
    cdef void _place(self, int[::1] state, int base, int r) noexcept
    @cython.locals(node=int, k=int, base=int, first=int, r=int, item=int)
    cpdef bint grow(self)
    @cython.locals(base=int, first=int, r=int)
    cdef void _branch(self, int node) noexcept
    cdef bint _fits(self, int base, int r) noexcept
    @cython.locals(base=int, row=int, start=int, q=int, line=int, room=int, most=int, total=int, first=int,
                   key="long long", value="long long", score=double, lack="long long", slot=int)
    cdef void _offer(self, int node, int r) noexcept
    @cython.locals(c=int, lack="long long", total="long long", count="long long")
    cdef long long _lack(self, int base, int added, int trains) noexcept
    @cython.locals(r=int, head="int[::1]")
    cpdef list starts(self, list order)
