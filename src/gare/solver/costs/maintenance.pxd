cdef int SERVICE_D, SERVICE_T

cdef class MaintenanceCost(Term):
    cdef long long seconds
    cdef double second_price
    cpdef void count(self, Itinerary itinerary, int times) noexcept
    cpdef double add_to(self, double total) noexcept
    @cython.locals(cost=double)
    @cython.final
    cdef double of_services(self, int services, int dbm, int tbm, double slot_price) noexcept
