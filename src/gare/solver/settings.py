"""Every tuning value, by the part that reads it.

Times are in seconds. Costs and temperatures are shares of uncovCost, unless they are said to be of the guide's
`small_cost`, which is what a platform, a junction or a poor dwell costs.
"""

from dataclasses import dataclass, field

from gare.model import DAY


@dataclass(frozen=True)
class RouterSettings:
    probes: int = 40  # instants tried along one way
    retry: int = 120  # to the next instant, when a corridor was open but what followed was not
    transit_wait: int = 600  # longest wait on a stop that is only passed through
    dwell_reach: int = 1500  # longest stay beyond the ideal dwell before a shunt
    core_margin: int = 200  # off either end of a parking stay, for the quick test of room
    long_stay: int = 14400
    nearness_short: float = 0.9  # the chance of a parking against the next nearer one, for a short stay
    nearness_long: float = 1.1
    other_way: float = 0.2  # the chance of passing over a way for the next longer
    serve_in_place: float = 0.85  # the chance of maintenance on a facility that the train is bound to anyway
    wait_in_place: float = 0.75  # the chance of waiting on such a stop
    serve_apart: float = 0.3  # the chance of parking elsewhere than in the facility, given `parking_stay` to spare
    # How likely a stay is to be gone on from. One of a former itinerary has appeal 1 if it lasted `parking_stay`.
    platform_appeal: float = 1.0
    transit_appeal: float = 0.1
    parking_stay: float = 1800


@dataclass(frozen=True)
class PartnerSettings:
    # Looking far every time costs a full station 2%; a train that waits days for its departure needs it now and then.
    horizon: int = 25  # partners looked at on either side of a call
    far_horizon: int = 120
    look_far: float = 0.3  # the chance of looking at that many
    long_wait: float = 0.75 * DAY  # a unit that is left out, and would wait longer, is looked at less in proportion
    steal_horizon: int = 20  # the nearest, which may be taken from other itineraries
    quick_shunt: int = 120  # that a shunt is thought to take from the dwells for nothing
    new_service: float = 0.3  # for a later visit that must be routed again, through a facility
    broken_link: float = 0.8  # for one that could not serve its departure at all
    thrift: float = 0.06  # for spending a unit with many km left on a short trip
    parked_weight: float = 0.1  # for a unit that now stays to the end
    theft_weight: float = 0.1  # for one that another itinerary has
    relief: float = 0.7  # the share of an itinerary's dwell and platform cost that another partner is thought to save


@dataclass(frozen=True)
class RepairSettings:
    trials: int = 24  # choices of parking and ways, in one routing attempt
    patience: int = 60  # instants tried with no cheaper itinerary found, after which no further trial begins
    enough: float = 0.05  # of the small cost: they end at an itinerary that costs less than this and `enough_moves`
    enough_crossings: int = 8
    candidates: int = 3  # partners tried for a call
    chain: int = 6  # itineraries removed, after which no more are
    usual_crossings: int = (
        10  # an itinerary that needs no new run is good enough if it costs less than a shunt and these
    )
    budget: float = 1.2  # most that an itinerary may cost in dwell, platforms, coupling and moves
    keep_room: float = 0.85  # the chance of leaving room for a joint's uncovered members
    keep_half: float = (
        0.0  # the chance that a call's former itinerary is offered to the router; it pays only in a revision
    )
    pass_on: float = 0.55  # the chance that a departure left without a unit steals one
    refusals: int = 4  # of room to stand, after which a failed attempt is taken to have lacked it
    may_displace: float = 0.3  # the chance, for a train with a departure
    displace_within: float = 5 * DAY  # longest stay to the end that always may; the chance falls in proportion
    most_displaced: int = 3  # trains, for one stay
    expected: float = 0.65  # the share of its cost that a removed itinerary is expected to cost again


@dataclass(frozen=True)
class RuinSettings:
    # The weight of each ruin.
    opening: float = 0.55
    polish: float = 0.25
    swap: float = 0.55
    convoy: float = 0.2
    reuse: float = 0.35
    follow: float = 0.55
    fleet: float = 0.1
    crowd: float = 0.22
    siding: float = 0.06
    handover: float = 0.5  # the share of its weight that opening has more at first and less at last; polish the reverse
    # A station is full if the share `full` of its calls is still uncovered after the share `settled` of the run.
    full: float = 0.1
    settled: float = 0.25
    most_urgent: float = 2.2  # times its weight, that opening can then have

    # What they take out.
    size: int = 2  # most itineraries or convoys besides the first
    fleet_reach: int = 16  # partners
    with_mates: float = 0.45  # the chance that a train's convoy goes with it
    swap_mates: float = 0.1  # the same in a swap
    steal: float = 0.7  # the chance that an uncovered call may steal a partner
    keep_pairs: float = 0.6  # the chance that a crowd or a siding is routed again with the partners that it had
    restore: float = 0.8  # the chance that evicted trains first try their very itineraries

    # New pairs.
    followed: int = 6  # most suggested pairs in a step
    follow_margin: float = 0.5  # by which their estimate may be too dear; of the small cost
    follow_lack: float = 0.4  # for a departure that none of the units left over could serve
    swap_reach: int = 30  # partners
    convoy_reach: int = 40
    try_level: float = 0.4  # the chance of routing a change that is not expected to gain
    least_gain: float = 0.2  # otherwise; of the small cost
    third_gain: float = (
        0.5  # that the first new pair must make for a third itinerary to be looked for; of the small cost
    )
    open_reuse: float = 0.3  # the chance of trying a reuse that no swap would make
    clear_for_swap: float = 0.5  # the chance of evicting for a swap
    clear_shunts: float = 0.5  # and then for its new shunts too

    # Eviction.
    evictions: int = 2  # most convoys taken out to make way for a call
    open_shunt: float = 0.2  # the chance that an uncovered call evicts for its shunt too
    free_slot: float = 0.2  # the chance that it frees a slot of a full day, times the guide's `scarcity`
    slot_reach: int = 43200  # from the call
    same_shunt: float = 0.7  # the chance of aiming at the former corridor, and then at the former stop
    preferred: float = 0.9  # the chance of aiming at a preferred platform
    taken: float = 0.08  # the chance of a platform, for each thing that is in its way


@dataclass(frozen=True)
class GuideSettings:
    first_temperature: float = 0.8
    last_temperature: float = 0.013
    quench: float = 0.3  # the share of the run, before `prices_end`, in which the temperature is also brought to 0
    noise: float = 0.015  # on a partner's estimated cost, plus half the temperature
    shunt_price: float = 0.06  # of parking rather than leaving at once, plus the temperature
    slot_price: float = 0.15  # of a maintenance, where slots are not scarce
    full_days: float = 0.5  # the share of days with no slot left, above which that price rises
    bidding: float = 30  # how fast, for each unit of that share and of the run
    dearest_slot: float = 16  # times `slot_price`
    crossing_price: float = 0.006  # of crossing a track group
    suggestion_price: float = 0.11  # of serving a departure otherwise than the roster advises
    suggestion_growth: float = 0.27  # the power of `scarcity` that it rises with: half-heeded advice costs slots
    prices_end: float = 0.98  # the share of the run by which they are gone; from then on no worse plan is accepted
    drift: float = 0.25  # for passing the lack of a train on to a departure `drift_time` later
    drift_time: float = 30000
    drift_end: float = 0.8
    fade: float = 0.17  # the share of the run that prices and drift take to go


@dataclass(frozen=True)
class AssignmentSettings:
    """Costs and temperatures are shares of the guide's `small_cost`."""

    begin: float = 0.1  # the part of the run in which rounds begin
    end: float = 0.76
    round_growth: float = 1.5  # a run of n steps a call has this times n^(1/3) rounds
    most_shares: int = 4  # workers that share a round: more would cut too many fleets in two
    longest: float = 0.7  # of the time from one to the next
    effort: float = 35  # steps on paper, for each of the search's
    pace: int = 120  # and how many take as long as one of those
    hottest: float = 0.9  # in the first round
    cooling: float = 0.2  # its fall over a whole run
    ample: float = 250  # steps a call in a round; with fewer it starts cooler
    coldest: float = 0.05
    span: int = 100  # calls that a batch of steps starts from

    # What stands in for the itineraries.
    shunt_cost: float = 0.3  # of parking rather than leaving at once
    detour: float = 0.25  # of going to a facility
    keep_bonus: float = 0.15  # to any pair of the plan
    refusal: float = 0.4  # more, for each round in which the plan kept it against advice
    drift: float = 0.3  # as a share of the guide's

    # The fine for a slot that a day does not have changes by one of these factors after each pass over the horizon.
    fine_rise: float = 1.1
    fine_fall: float = 0.97
    least_fine: float = 0.2
    spare_slot: float = 0.5  # the share of the fine that a slot left over earns
    # Wasting all that a maintenance gives costs `waste` times what the mean fine is above `cheap_slot` of uncovCost.
    waste: float = 0.9
    cheap_slot: float = 0.2

    # The chances that a step
    serve: float = 0.08  # changes a unit's maintenance,
    drop: float = 0.3  # and then does so by giving up its departure;
    reuse: float = 0.15  # tries a reuse;
    convoy: float = 0.7  # rematches the neighbours in two joints too;
    third: float = 0.5  # looks for a third pair, if two cannot exchange partners;
    go_far: float = 0.5  # draws from `far` partners and not from `near`.
    near: int = 20
    far: int = 90


@dataclass(frozen=True)
class SweepSettings:
    window: int = 50  # most calls, in time order, that a batch of steps draws its ruins from
    batch: int = 8  # steps between two looks at the clock and at the other workers, who wait meanwhile
    fewest_sweeps: int = 28  # through the horizon, in a run
    fewest_steps: float = 0.7  # for each call in a sweep, even if that leaves fewer sweeps
    sweep_growth: float = 1.0  # a run of n steps a call has this times n^(2/3) sweeps
    focus: float = 0.8  # the share of the steps that go where the trouble is; the rest are spread evenly
    weight_reach: int = 3  # calls on either side that share in it
    uncovered_weight: float = 1.2
    greatest_weight: float = 1.7  # of a covered call
    shortest_stride: int = 6  # calls
    longest_stride: int = 120
    longest_share: float = 0.05  # of the calls, if that is more: on a long horizon the workers are far apart
    kept_share: float = 0.92  # of the other workers' changes, that the stride aims at
    learning: float = 0.3
    calls_a_worker: int = 100  # with fewer, more workers would only get in each other's way


@dataclass(frozen=True)
class Settings:
    router: RouterSettings = field(default_factory=RouterSettings)
    partners: PartnerSettings = field(default_factory=PartnerSettings)
    repair: RepairSettings = field(default_factory=RepairSettings)
    ruins: RuinSettings = field(default_factory=RuinSettings)
    guide: GuideSettings = field(default_factory=GuideSettings)
    assignment: AssignmentSettings = field(default_factory=AssignmentSettings)
    sweep: SweepSettings = field(default_factory=SweepSettings)
