cdef class Pins(Rule):
    @cython.locals(unit=Unit, departure=DepartureCall)
    cpdef bint allows(self, Itinerary itinerary, Ledger ledger) noexcept

cdef bint pins_allow(Call unit, Call departure) noexcept
