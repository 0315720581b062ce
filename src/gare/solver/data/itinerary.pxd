cdef int FAR
cdef long long DAY

@cython.final
@cython.freelist(64)
cdef class Move:
    cdef readonly Corridor corridor
    cdef readonly int time
    cdef public bytes path
    cdef object note
    cdef readonly bint is_booked
    cdef readonly list before, after
    cdef readonly long long origin, target, serial, junctions, disjunctions
    cdef bint is_like(self, Move other) noexcept
    cpdef list riders(self)
    @cython.locals(stay=Stay)
    cpdef int assembly_start(self, SolverParameters parameters) noexcept

@cython.final
@cython.freelist(64)
cdef class Stay:
    cdef readonly int enter, exit, in_key, out_key, in_side, out_side  # what the ledger reads comes first
    cdef public long long load
    cdef readonly long long total_load
    cdef readonly Unit unit
    cdef readonly Move in_move, out_move
    cdef readonly int in_rank, out_rank, service, service_time, service_day, due
    cdef readonly Stop stop
    cdef readonly Stock stock
    cpdef inline void fix(self, int sign, int time, int side, int rank, Move move) noexcept
    cpdef void serve(self, int service, int day) noexcept
    cdef bint keeps_order_with(self, Stay other) noexcept
    cpdef bint in_block_with(self, Stay other) noexcept
    cpdef int service_start(self, SolverParameters parameters) noexcept
    cdef int slack(self, SolverParameters parameters) noexcept

cdef int _compare(int a, int b) noexcept

@cython.final
@cython.freelist(16)
cdef class Itinerary:
    cdef readonly Unit unit
    cdef readonly Condition condition, onward
    cdef readonly DepartureCall departure
    cdef readonly list stays
    cdef readonly Stay first, last
    cdef readonly int start, end, services
    @cython.locals(stay=Stay)
    cdef void _sum_up(self)
    cpdef inline int hold_at(self, Call call) noexcept
    cpdef inline Stay stay_at(self, Call call)
    cpdef inline Move move_at(self, Call call)
    @cython.locals(stay=Stay)
    cpdef inline Move move(self, int index)
    @cython.locals(old=Stay)
    cpdef Itinerary refitted(self, Condition condition, int services)
