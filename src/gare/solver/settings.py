"""Every tuning value of the router and the search. Costs and temperatures are shares of uncovCost."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    # The router.
    trials: int = 4  # choices of parking and ways, in one attempt
    probes: int = 40  # instants tried along one way
    choice: int = 3  # stops that one half offers the other
    retry: int = 120  # seconds to the next instant, when a corridor was open but what followed was not
    transit_wait: int = 900  # longest wait on a stop that is only passed through
    dwell_reach: int = 1500  # longest stay beyond the ideal dwell before a shunt
    long_stay: int = 14400  # from which far parking is nearly as good as near
    nearness_short: float = 0.5  # the chance of a parking, against the next nearer one
    nearness_long: float = 1.0
    other_way: float = 0.35  # the chance of passing over a way for the next longer
    detour: float = 0.1  # a route in place that costs less is taken without trying to park

    # The repair.
    horizon: int = 120  # partners looked at on either side of a call
    candidates: int = 3  # partners tried for a call
    noise: float = 0.15  # on a partner's estimated cost
    budget: float = 1.2  # most that a route may cost in dwell, platforms and coupling
    keep_room: float = 0.8  # the chance of leaving room for a joint's uncovered members
    keep_half: float = 0.8  # the chance of using again the half of a route that is far from the ruin
    far_away: int = 2400  # seconds from the ruin
    service_ahead: float = 0.5  # the chance of servicing a unit for the sake of a later link
    thrift: float = 0.1  # against spending a unit with many km left on a short trip
    link_weight: float = 0.4  # for a unit that would fail a later link
    service_weight: float = 0.1  # for each maintenance that a pair needs
    parked_weight: float = 0.3  # for a unit that is now staying to the end
    wait_weight: float = 0.05  # for each hour of waiting that taking another route's partner adds
    convoy_weight: float = 0.05  # in favour of a pair that keeps a convoy together
    pass_on: float = 0.3  # the chance that a departure left without a unit takes another's
    chain: int = 6  # routes removed, after which it may not

    # The ruins: their weights, and the most routes that one takes besides its seed.
    opening: float = 0.35
    exchange: float = 0.25
    crowd: float = 0.25
    siding: float = 0.05
    workshop: float = 0.1
    ruin_size: int = 3
    with_mates: float = 0.5  # the chance that a train's convoy goes with it
    regate: float = 0.5  # the chance of pushing nearby runs' gates aside
    regated: int = 4  # runs pushed
    steal: float = 0.6  # the chance that an uncovered call may take another's partner

    # The annealing. The prices steer the search and fade out before its end.
    first_temperature: float = 0.25
    last_temperature: float = 0.015
    slot_price: float = 0.2  # of a maintenance
    move_price: float = 0.005  # of crossing a track group

    # The workers.
    round_seconds: float = 0.5
    round_steps: int = 5000  # instead, under an iteration limit
    round_calls: int = 2500  # with more calls than this, rounds are longer in proportion
    whole_rounds: float = 0.1  # the least share of rounds in which the horizon is not cut
