"""Every tuning value of the router and the search. Costs and temperatures are shares of uncovCost."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    # The router.
    trials: int = 6  # choices of parking and ways, in one attempt
    probes: int = 30  # instants tried along one way
    choice: int = 4  # stops that one half offers the other
    retry: int = 120  # to the next instant, when a corridor was open but what followed was not
    transit_wait: int = 900  # longest wait on a stop that is only passed through
    dwell_reach: int = 1500  # longest stay beyond the ideal dwell before a shunt
    long_stay: int = 14400
    nearness_short: float = 0.7  # the chance of a parking against the next nearer one, for a short stay
    nearness_long: float = 1.1
    other_way: float = 0.2  # the chance of passing over a way for the next longer
    serve_in_place: float = 0.85  # the chance of maintenance on a facility that the train is bound to anyway
    wait_in_place: float = 0.9  # the chance of first trying to wait on such a stop; half that in later trials

    # Partners.
    horizon: int = 120  # partners looked at on either side of a call
    steal_horizon: int = 30  # of which the nearest may be taken from other routes
    candidates: int = 3  # partners tried for a call
    service_weight: float = 0.1  # for each maintenance that a pair needs
    link_weight: float = 0.4  # for a unit that would fail a later link
    thrift: float = 0.06  # for spending a unit with many km left on a short trip
    parked_weight: float = 0.2  # for a unit that now stays to the end
    convoy_weight: float = 0.08  # in favour of a pair that keeps a convoy together
    wait_weight: float = 0.08  # for each hour of waiting that a theft adds
    orphan_weight: float = 0.4  # for a theft after which the two left over cannot pair
    relief: float = 0.7  # the share of its victim's own cost that a theft is thought to save

    # The repair.
    budget: float = 1.2  # most that a route may cost in dwell, platforms and coupling
    keep_room: float = 0.85  # the chance of leaving room for a joint's uncovered members
    keep_half: float = 0.5  # the chance of using again the half of a route that is far from the ruin
    far_away: int = 2400
    service_ahead: float = 0.5  # the chance of servicing a unit for the sake of a later link
    pass_on: float = 0.25  # the chance that a departure left without a unit steals one
    reopen: float = 0.5  # the chance of shoving for a removed call whose sequence has been shut
    evict_again: float = 0.3  # and then of letting that take out one more convoy
    chain: int = 6  # routes removed, after which no more are
    shoves: int = 6  # tries at opening a sequence

    # The ruins: their weights, and their sizes.
    opening: float = 0.5
    exchange: float = 0.12
    fleet: float = 0.1
    reuse: float = 0.15
    crowd: float = 0.27
    siding: float = 0.03
    workshop: float = 0.08
    ruin_size: int = 2  # most routes or convoys taken besides the first
    evictions: int = 2  # most convoys taken out to open a sequence
    fleet_reach: int = 16  # partners
    with_mates: float = 0.4  # the chance that a train's convoy goes with it
    steal: float = 0.7  # the chance that an uncovered call may steal a partner
    clear_platform: float = 0.5  # the chance of also taking a train off the platform that was opened
    clear_shunt: float = 0.2  # the chance of also taking a convoy out of the way of the shunt
    regate: float = 0.5  # the chance of pushing nearby runs' gates aside
    batch: int = 50  # steps between looks at the clock, all in one window
    window: int = 40  # calls, in time order
    stride: int = 13  # calls by which the window moves on

    # The annealing. Prices and bounties steer the search, and fade out before its end.
    first_temperature: float = 0.19
    last_temperature: float = 0.008
    noise: float = 0.015  # on a partner's estimated cost, plus half the temperature
    shunt_price: float = 0.025  # of parking rather than leaving at once, plus the temperature
    slot_price: float = 0.2  # of a maintenance
    move_price: float = 0.004  # of crossing a track group
    prices_end: float = 0.98  # the share of the run by which they are gone; from then on no worse plan is accepted
    bounty_rise: float = 0.03  # on a call, each time it is seen uncovered
    bounty_decay: float = 0.95  # each time it is seen covered
    bounty_limit: float = 0.5
    bounties_end: float = 0.8
    fade: float = 0.17  # the share of the run that either takes to go

    # The workers.
    round_seconds: float = 0.5
    round_steps: int = 8000  # instead, under an iteration limit
    round_calls: int = 2500  # with more calls than this, rounds are longer in proportion
    whole_rounds: float = 0.1  # the least share of rounds in which the horizon is not cut
