cdef int SERVICE_D, SERVICE_T

@cython.final
cdef class AssignmentModel:
    cdef readonly Objective objective
    cdef Estimates estimates
    cdef readonly SolverParameters parameters
    cdef readonly list entries, slots, fines
    cdef list changed
    cdef double change, shunt_cost
    cdef double spare_slot
    cdef public double dbm_price, tbm_price
    cdef int count
    cdef Entry stale
    @cython.locals(unit=Unit, departure=DepartureCall, stock=Stock, services=int)
    cdef bint may_serve(self, Entry entry, Entry other) noexcept
    cpdef void pair(self, Entry unit, Entry departure) noexcept
    cpdef void serve(self, Entry unit, int extra) noexcept
    @cython.locals(entry=Entry, count=int, index=int)
    cpdef double settle(self) noexcept
    @cython.locals(entry=Entry, index=int)
    cpdef void keep(self) noexcept
    @cython.locals(entry=Entry, index=int)
    cpdef void undo(self) noexcept
    cdef inline void _save(self, Entry entry) noexcept
    cdef inline void _free_slots(self, Entry unit) noexcept
    @cython.locals(left=int, after=int, fine=double)
    cdef inline void _take_slots(self, Entry unit, int times) noexcept
    cdef inline double _worth(self, int left) noexcept
    cdef void _settle_unit(self, Entry unit) noexcept
    @cython.locals(services=int, cost=double, latest=int)
    cdef void _price(self, Entry entry, Unit unit, Stock stock, DepartureCall departure) noexcept
    @cython.locals(dbm=cython.longlong, tbm=cython.longlong)
    cdef double _waste(self, Entry entry, Stock stock, DepartureCall departure, int services) noexcept
    @cython.locals(back=Entry, unit=Unit, departure=DepartureCall, stock=Stock, dbm=int, tbm=int)
    cdef void _send_back(self, Entry entry) noexcept
    @cython.locals(is_arrival=bint, has_seam=bint, seam=double)
    cdef void _settle_seam(self, Entry before, Entry after) noexcept
