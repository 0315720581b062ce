cimport cython

@cython.final
cdef class Settings:
    cdef readonly int trials, probes, choice, retry, transit_wait, dwell_reach, long_stay
    cdef readonly double nearness_short, nearness_long, other_way, detour
    cdef readonly int horizon, candidates, far_away
    cdef readonly double noise, budget, keep_room, keep_half, service_ahead, thrift, link_weight
    cdef readonly double service_weight, parked_weight, wait_weight, convoy_weight, pass_on
    cdef readonly double steal, opening, exchange, crowd, siding, workshop, with_mates, regate
    cdef readonly int ruin_size, regated, chain
    cdef readonly double first_temperature, last_temperature, slot_price, move_price
    cdef readonly double round_seconds, whole_rounds
    cdef readonly int round_steps, round_calls
