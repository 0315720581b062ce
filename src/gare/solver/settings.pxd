@cython.final
cdef class RouterSettings:
    cdef readonly int probes, retry, transit_wait, core_margin, parking_stay, long_stay
    cdef readonly double nearness, other_way, in_place, serve_apart

@cython.final
cdef class RepairSettings:
    cdef readonly int horizon, far_horizon, candidates, trials, patience, usual_crossings, chain, most_displaced
    cdef readonly double enough, look_far, keep_room, may_displace, displace_within

@cython.final
cdef class RuinSettings:
    cdef readonly int size, reach, followed, evictions
    cdef readonly double opening, polish, swap, convoy, reuse, follow, fleet, crowd, siding, steal, restore
    cdef readonly double least_gain, third_gain, open_reuse, taken

@cython.final
cdef class GuideSettings:
    cdef readonly double first_temperature, last_temperature, suggestion_growth, shunt_price, slot_price, bidding, crossing_price
    cdef readonly double suggestion_price, prices_end, fade, drift, drift_time

@cython.final
cdef class AssignmentSettings:
    cdef readonly int most_shares, pace, reach
    cdef readonly double begin, effort, hottest, coldest, shunt_cost, keep_bonus, refusal, drift, fine_step, spare_slot
    cdef readonly double waste, serve, reuse, convoy

@cython.final
cdef class SweepSettings:
    cdef readonly int window, batch, fewest_sweeps, weight_reach
    cdef readonly double fewest_steps, focus, longest_share, kept_share, learning

@cython.final
cdef class OperatingSettings:
    cdef readonly int forcings, beam_arrivals, beam_width
    cdef readonly double replatform, replatform_planned, softness, route_taken, platform_taken, beam_effort
    cdef readonly double hottest, coldest, lost_weight, cycle
