cimport cython

from gare.solver.occupancy.route cimport Route
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.settings cimport Settings
from gare.solver.traffic cimport Call, Rules

@cython.final
cdef class Guide:
    cdef Schedule schedule
    cdef Rules rules
    cdef Settings settings
    cdef readonly double hottest, coldest, temperature, noise, shunt_price, slot_price, move_price, bounty_limit
    cpdef double cost(self) noexcept
    cdef double limit(self) noexcept
    cdef double cost_of(self, Route route) noexcept
    cdef double bounty(self, Call call) noexcept
    cdef void review(self, Call call) noexcept
