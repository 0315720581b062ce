@cython.final
cdef class RouterSettings:
    cdef readonly int probes, retry, transit_wait, dwell_reach, core_margin, long_stay
    cdef readonly double nearness_short, nearness_long, other_way, serve_in_place, wait_in_place, serve_apart
    cdef readonly double platform_appeal, transit_appeal, parking_stay

@cython.final
cdef class PartnerSettings:
    cdef readonly int horizon, far_horizon, steal_horizon, quick_shunt
    cdef readonly double look_far, new_service, broken_link, thrift, parked_weight, theft_weight, relief, long_wait

@cython.final
cdef class RepairSettings:
    cdef readonly int trials, patience, enough_crossings, candidates, chain, usual_crossings, refusals, most_displaced
    cdef readonly double budget, enough, keep_room, keep_half, pass_on, expected, may_displace, displace_within

@cython.final
cdef class RuinSettings:
    cdef readonly int size, fleet_reach, swap_reach, convoy_reach, evictions, slot_reach, followed
    cdef readonly double opening, polish, swap, convoy, reuse, fleet, crowd, siding, handover, with_mates
    cdef readonly double full, settled, most_urgent
    cdef readonly double swap_mates, steal, keep_pairs, restore, try_level, least_gain, third_gain, open_reuse
    cdef readonly double follow, follow_margin, follow_lack, clear_for_swap, clear_shunts, open_shunt, free_slot, same_shunt, preferred, taken

@cython.final
cdef class GuideSettings:
    cdef readonly double first_temperature, last_temperature, quench, noise, shunt_price, slot_price, crossing_price
    cdef readonly double suggestion_price, suggestion_growth, prices_end, drift, drift_time, drift_end, fade
    cdef readonly double full_days, bidding, dearest_slot

@cython.final
cdef class AssignmentSettings:
    cdef readonly int most_shares, pace, span, near, far
    cdef readonly double spare_slot, waste, cheap_slot, drop
    cdef readonly double begin, end, longest, effort, hottest, cooling, coldest, shunt_cost, keep_bonus
    cdef readonly double round_growth, detour, ample, refusal, drift, fine_rise, fine_fall, least_fine, serve, reuse, convoy, third, go_far

@cython.final
cdef class SweepSettings:
    cdef readonly int window, batch, fewest_sweeps, weight_reach, shortest_stride, longest_stride, calls_a_worker
    cdef readonly double fewest_steps, sweep_growth, focus, uncovered_weight, greatest_weight
    cdef readonly double longest_share, kept_share, learning
