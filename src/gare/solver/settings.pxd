cimport cython

@cython.final
cdef class Settings:
    cdef readonly int trials, probes, choice, retry, transit_wait, dwell_reach, long_stay, horizon, steal_horizon
    cdef readonly int candidates, far_away, chain, shoves, ruin_size, evictions, fleet_reach, batch, window, stride
    cdef readonly int round_steps, round_calls
    cdef readonly double nearness_short, nearness_long, other_way, serve_in_place, wait_in_place, service_weight
    cdef readonly double link_weight, thrift, parked_weight, convoy_weight, wait_weight, orphan_weight, relief, budget
    cdef readonly double keep_room, keep_half, service_ahead, pass_on, reopen, evict_again, opening, exchange, fleet
    cdef readonly double reuse, crowd, siding, workshop, with_mates, steal, clear_platform, clear_shunt, regate
    cdef readonly double first_temperature, last_temperature, noise, shunt_price, slot_price, move_price, prices_end
    cdef readonly double bounty_rise, bounty_decay, bounty_limit, bounties_end, fade, round_seconds, whole_rounds
