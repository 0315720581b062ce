"""Every tuning value, by the part that reads it.

Times are in seconds. Costs and temperatures are shares of uncovCost, unless they are said to be of the *small cost*,
which is what a wrong platform, a coupling or a poor dwell costs. `benchmarks/steps.py` tells what each is worth.
"""

from dataclasses import dataclass, field

from gare.model import DAY


@dataclass(frozen=True)
class RouterSettings:
    probes: int = 40  # instants tried along one way
    retry: int = 120  # from one instant to the next, when a corridor was open but what followed it was not
    transit_wait: int = 600  # the longest wait on a stop that is only passed through
    core_margin: int = 200  # off either end of a parking stay, for the quick test of room
    parking_stay: int = 1800  # the shortest wait that is worth a parking, and so the longest beyond an ideal dwell
    long_stay: int = 14400  # a wait from which on far parkings are preferred, and platforms are not used
    nearness: float = 0.9  # the odds of a parking against the next nearer one; for a long stay, the next farther one
    other_way: float = 0.2  # the chance of passing over a way for the next longer one
    in_place: float = 0.8  # the chance of waiting, or of maintenance, on a stop that the train must use anyway
    serve_apart: float = 0.3  # the chance that a train which is maintained waits elsewhere than in the facility


@dataclass(frozen=True)
class RepairSettings:
    # Looking far every time slows a full station, but a unit that waits all day for the evening peak needs it.
    horizon: int = 25  # partners of a call that are looked at, and that may be taken from other calls
    far_horizon: int = 120
    look_far: float = 0.3  # the chance of looking at that many
    candidates: int = 3  # the best of them, which are tried
    trials: int = 24  # choices of parking and ways, in one attempt at routing
    patience: int = 60  # instants tried with no cheaper itinerary found, after which no further trial begins
    enough: float = 0.05  # of the small cost: the trials end at an itinerary that pays less, beside its crossings
    usual_crossings: int = 9  # of track groups, by an itinerary that makes no detour
    keep_room: float = 0.85  # the chance of leaving room for a joint's uncovered members
    chain: int = 6  # itineraries that a step may take out, after which it neither steals nor displaces
    may_displace: float = 0.3  # the chance that a train with a departure displaces others, if it lacks room to stand
    displace_within: float = 5 * DAY  # one that stays to the end always may, or in proportion if its stay is longer
    most_displaced: int = 3  # trains, for one stay


@dataclass(frozen=True)
class RuinSettings:
    # The odds of each ruin.
    opening: float = 0.55
    polish: float = 0.25  # and more, by the share of the cost that dwells and platforms make
    swap: float = 0.55
    convoy: float = 0.2
    reuse: float = 0.35
    follow: float = 0.55
    fleet: float = 0.1
    crowd: float = 0.22
    siding: float = 0.06

    # What they take out.
    size: int = 2  # the most itineraries or convoys besides the first
    steal: float = 0.7  # the chance that an uncovered call may steal a partner
    restore: float = 0.8  # the chance that a train first tries the itinerary, or aims at the shunt, that it had

    # New pairs.
    reach: int = 32  # partners of a call that are weighed
    followed: int = 6  # the most suggested pairs in a step
    least_gain: float = 0.1  # of the small cost, that each new pair of a swap should make
    third_gain: float = 0.5  # of the small cost, that its first must make for a third itinerary to be looked for
    open_reuse: float = 0.3  # the chance of trying a reuse that no swap would make

    # Eviction.
    evictions: int = 2  # the most convoys that are taken out to make way for a call
    taken: float = 0.08  # the factor on a platform's odds, for each thing in its way; and the chance of any platform


@dataclass(frozen=True)
class GuideSettings:
    first_temperature: float = 0.8
    last_temperature: float = 0.018
    shunt_price: float = 0.06  # the estimate for parking rather than leaving at once, plus the temperature
    slot_price: float = 0.15  # of a maintenance, where slots are not scarce
    bidding: float = 30  # how fast that price rises while most days have no slot left
    crossing_price: float = 0.006  # of crossing a track group
    suggestion_price: float = 0.11  # of serving a departure otherwise than the assignment model suggests
    suggestion_growth: float = 0.27  # the power of the slots' scarcity that it rises with
    prices_end: float = 0.98  # the share of the run by which they are gone; from then on no worse plan is accepted
    fade: float = 0.22  # the share of the run in which they and the temperature go to 0; the drift goes before them
    drift: float = 0.25  # the reward for passing the lack of a train on to a departure `drift_time` later
    drift_time: float = 30000


@dataclass(frozen=True)
class AssignmentSettings:
    """Costs and temperatures are shares of the small cost."""

    begin: float = 0.1  # the share of the run before the first round; the last begins before the prices fade
    most_shares: int = 4  # workers that share a round: more would cut too many fleets in two
    effort: float = 35  # steps of the model, for each step of the search
    pace: int = 120  # steps of the model that take as long as one of the search
    hottest: float = 0.9  # at the start of a round, times the share of the run that is left
    coldest: float = 0.05

    # What stands in for the itineraries.
    shunt_cost: float = 0.3  # of parking rather than leaving at once
    keep_bonus: float = 0.15  # for keeping a pair of the plan
    refusal: float = 0.4  # and so much more for each round in which the plan has kept it against a suggestion
    drift: float = 0.3  # as a share of the guide's

    # A day may use more maintenance slots than it has, for a fine on each.
    fine_step: float = 1.05  # the factor by which a day's fine rises or falls after each pass over the horizon
    spare_slot: float = 0.5  # the share of the fine that a slot earns if it is left over
    waste: float = 0.9  # of the mean fine beyond a slot's usual price: the cost of wasting what a maintenance gives

    # Its steps.
    serve: float = 0.08  # the chance of changing a unit's maintenance, and not its partner
    reuse: float = 0.15  # the chance of drawing the partner that a reuse asks for
    convoy: float = 0.7  # the chance of exchanging the neighbours in two joints too
    reach: int = 70  # partners that a new one is drawn from


@dataclass(frozen=True)
class SweepSettings:
    window: int = 50  # calls, in time order, that a batch of steps draws its ruins from
    batch: int = 8  # steps between two looks at the clock and at the other workers, who wait meanwhile
    fewest_sweeps: int = 28  # through the horizon, in a run
    fewest_steps: float = 0.7  # for each call in a sweep, even if that leaves fewer sweeps
    focus: float = 0.8  # the share of the steps that go by the sampling weights; the rest are spread evenly
    weight_reach: int = 3  # calls on either side that share in a call's weight
    longest_share: float = 0.05  # of the calls: the longest stride, unless a window is longer
    kept_share: float = 0.92  # of the other workers' changes, that the stride aims at
    learning: float = 0.3  # how fast the stride follows that aim


@dataclass(frozen=True)
class OperatingSettings:
    """A challenge instance reads none of these. Costs and temperatures are shares of the small cost."""

    # The ruin that forces trains onto platforms.
    replatform: float = 1.0  # its odds
    replatform_planned: float = 10.0  # and so much more, were every train in a planned turnaround
    forcings: int = 8  # the most trains that a step forces
    softness: float = 1.5  # the cost at which a platform or a hold is e times less likely to be drawn
    route_taken: float = 0.35  # the factor on its odds, for each move that is in the way
    platform_taken: float = 0.2  # and for each train

    # The beam.
    beam_effort: float = 3.0  # its time, as a multiple of that of the other steps
    beam_arrivals: int = 75  # in a stretch, on average
    beam_width: int = 150  # from a quarter of this to four times

    # With prices by service, no train is cancelled on the way to a better plan.
    hottest: float = 0.5
    coldest: float = 0.08
    lost_weight: float = 20  # the sampling weight of a call that does not run
    cycle: float = 100  # steps for each call, from hot to cold


@dataclass(frozen=True)
class Settings:
    router: RouterSettings = field(default_factory=RouterSettings)
    repair: RepairSettings = field(default_factory=RepairSettings)
    ruins: RuinSettings = field(default_factory=RuinSettings)
    guide: GuideSettings = field(default_factory=GuideSettings)
    assignment: AssignmentSettings = field(default_factory=AssignmentSettings)
    sweep: SweepSettings = field(default_factory=SweepSettings)
    operating: OperatingSettings = field(default_factory=OperatingSettings)
