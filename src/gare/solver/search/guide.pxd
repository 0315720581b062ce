cimport cython

from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.settings cimport GuideSettings
from gare.solver.traffic cimport Rules

@cython.final
cdef class Guide:
    cdef Schedule schedule
    cdef Rules rules
    cdef GuideSettings settings
    cdef readonly double progress, small_cost, hottest, coldest, temperature
    cdef readonly double noise, shunt_price, slot_price, move_price, advice_price, drift, scarcity
    cpdef double cost(self) noexcept
    cdef double running_cost(self) noexcept
    cdef double limit(self) noexcept
    cdef double drift_bonus(self, int delay) noexcept
