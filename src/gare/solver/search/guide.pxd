@cython.final
cdef class Guide:
    cdef Ledger ledger
    cdef Objective objective
    cdef readonly double scale, unit_price
    cdef Schedule schedule
    cdef readonly bint keeps_turnarounds
    cdef GuideSettings settings
    cdef readonly double progress, fading_from, small_cost, hottest, coldest, temperature
    cdef readonly double noise, shunt_price, slot_price, crossing_price, suggestion_price, drift, scarcity, usual_slot_price
    cpdef double cost(self) noexcept
    cdef double limit(self) noexcept
    cdef double drift_bonus(self, int delay) noexcept
