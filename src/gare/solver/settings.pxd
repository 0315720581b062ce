@cython.final
cdef class RouterSettings:
    cdef readonly int probes, retry, transit_wait, dwell_reach, core_margin, parking_stay, long_stay
    cdef readonly double nearness, other_way, in_place, serve_apart

@cython.final
cdef class RepairSettings:
    cdef readonly int horizon, far_horizon, candidates, trials, patience, usual_crossings, chain, most_displaced
    cdef readonly double enough, t_far, t_cap, look_far, keep_room, may_displace, displace_within

@cython.final
cdef class RuinSettings:
    cdef readonly int size, reach, followed, evictions, forcings, t_extra, t_evictions
    cdef readonly double replatform, t_week, t_heat, t_shunt, t_any, t_soft_hold, t_stranger, t_move, t_same, t_soft, t_route, t_track, t_settle, t_eager
    cdef readonly double opening, polish, swap, convoy, reuse, follow, fleet, crowd, siding, steal, restore
    cdef readonly double least_gain, third_gain, open_reuse, preferred, taken

@cython.final
cdef class PlatformingSettings:
    cdef readonly int arrivals, width, t_first
    cdef readonly double effort, t_centre, t_slack

@cython.final
cdef class GuideSettings:
    cdef readonly double first_temperature, last_temperature, suggestion_growth, shunt_price, slot_price, bidding, crossing_price
    cdef readonly double suggestion_price, prices_end, fade, drift, drift_time, station_temperature, t_cold, turnarounds_until

@cython.final
cdef class AssignmentSettings:
    cdef readonly int most_shares, pace, reach
    cdef readonly double begin, effort, hottest, coldest, shunt_cost, keep_bonus, refusal, drift, fine_step, spare_slot
    cdef readonly double waste, serve, reuse, convoy

@cython.final
cdef class SweepSettings:
    cdef readonly int window, batch, fewest_sweeps, weight_reach
    cdef readonly double fewest_steps, t_lost, cycle, focus, longest_share, kept_share, learning
