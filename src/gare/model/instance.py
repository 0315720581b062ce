"""The traffic on a site, and the prices."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from gare.model.disruption import Disruption
from gare.model.site import Gate, Site

DAY = 86_400


@dataclass(frozen=True, slots=True)
class Parameters:
    days: int  # nbDays
    junction_time: int  # junTime
    disjunction_time: int  # disjTime
    reversal_time: int  # revTime
    min_assembly_time: int  # minAsbTime
    min_stay: int  # minResTime
    max_dwell: int  # maxDwellTime
    max_maintenances: int  # maxMaint
    junction_cost: Fraction  # junCost
    disjunction_cost: Fraction  # disjCost
    km_left_cost: Fraction  # remDCost
    seconds_left_cost: Fraction  # remTCost
    platform_cost: Fraction  # platAsgCost
    dwell_cost: Fraction  # dwellCost
    reuse_cost: Fraction  # reuseCost
    uncovered_cost: Fraction  # uncovCost
    # The operating rules. A challenge instance has these defaults.
    max_hold: int = 0  # maxHold
    hold_cost: Fraction = Fraction(0)  # holdCost
    move_cost: Fraction = Fraction(0)  # moveCost
    min_turnaround: int = 0  # minTurnTime
    free_standing: bool = False  # freeStanding
    by_service: bool = False  # pricesByService


@dataclass(frozen=True, slots=True)
class Category:
    id: str
    length: int
    group: str
    max_dbm: int
    max_tbm: int
    maintenance_time_d: int
    maintenance_time_t: int


@dataclass(frozen=True, slots=True)
class Arrival:
    id: str
    train: str
    time: int
    sequence: str
    joint: str | None
    linked_departure: str | None
    category: str
    ideal_dwell: int
    max_dwell: int
    dbm: int
    tbm: int
    preferred_platforms: frozenset[str]


@dataclass(frozen=True, slots=True)
class Departure:
    id: str
    time: int
    sequence: str
    joint: str | None
    ideal_dwell: int
    max_dwell: int
    required_dbm: int
    required_tbm: int
    categories: frozenset[str]
    preferred_platforms: frozenset[str]


@dataclass(frozen=True, slots=True)
class InitialTrain:
    id: str
    category: str
    resource: str
    dbm: int
    tbm: int


class Reuse(NamedTuple):
    arrival: str
    departure: str


class Fixed(StrEnum):
    PLATFORM = "platform"  # one of its preferred ones
    TIME = "time"
    TURNAROUND = "turnaround"  # its reuse
    THROUGH = "through"  # the same, and the train runs on, so that minTurnTime does not apply


class Pin(NamedTuple):
    """What a plan must keep of an arrival or a departure, if it runs it (O7)."""

    call: str
    fixed: Fixed


class ImposedStay(NamedTuple):
    """An individual track closed, or `trains` places of a yard taken, during [begin, end)."""

    resource: str
    begin: int
    end: int
    trains: int = 0


class ImposedMove(NamedTuple):
    """A foreign train entering a track group. Its gates need not exist: only their sides and positions count."""

    origin: Gate
    destination: Gate
    time: int


class About(NamedTuple):
    """What a reader of its plans should be told. No rule reads it."""

    station: str = ""
    first_day: date | None = None
    layout: str = ""  # "invented", or "draft" if it was drawn from a map; blank if it is the user's own


@dataclass(frozen=True, slots=True)
class Instance:
    """Every mapping is keyed by id and keeps the files' order."""

    name: str
    parameters: Parameters
    site: Site
    categories: Mapping[str, Category]
    arrivals: Mapping[str, Arrival]
    departures: Mapping[str, Departure]
    initial_trains: Mapping[str, InitialTrain]
    joint_arrivals: Mapping[str, tuple[str, ...]]  # members, from side A of the platform
    joint_departures: Mapping[str, tuple[str, ...]]
    reuses: tuple[Reuse, ...] = ()
    imposed_stays: tuple[ImposedStay, ...] = ()
    imposed_moves: tuple[ImposedMove, ...] = ()
    warnings: tuple[str, ...] = ()  # slips that the reader passed over
    pins: tuple[Pin, ...] = ()
    disruption: Disruption | None = field(default=None, compare=False)  # if changes were applied; no table holds it
    about: About = field(default=About(), compare=False)

    @property
    def is_operating(self) -> bool:
        """Whether it states any of the operating rules. If not, it is a challenge instance."""
        given, site = self.parameters, self.site
        prices = given.hold_cost or given.move_cost or given.free_standing or given.by_service
        tables = self.pins or site.routes or site.line_tracks or site.lines
        limits = any(resource.trains for resource in site.resources.values())
        return bool(given.max_hold or given.min_turnaround or prices or tables or limits)

    def service_of(self, call: str) -> tuple[str, ...]:
        """A *service* is an arrival or a departure with all its units: the members of its joint, or itself alone."""
        if call in self.arrivals:
            joint, joints = self.arrivals[call].joint, self.joint_arrivals
        else:
            joint, joints = self.departures[call].joint, self.joint_departures
        return (call,) if joint is None else joints[joint]

    def longest_hold(self, due: int) -> int:
        """Of a service that is due then. maxHold binds the planning, but not a day that has gone wrong."""
        most = self.parameters.max_hold
        return DAY if most and self.disruption and due + most >= self.disruption.since else most

    def pinned_turnarounds(self) -> dict[Reuse, Fixed]:
        """The reuses of which either end is pinned."""
        pins = set(self.pins)
        return {
            reuse: fixed
            for fixed in ((Fixed.TURNAROUND, Fixed.THROUGH) if pins else ())
            for reuse in self.reuses
            if any(Pin(call, fixed) in pins for call in reuse)
        }

    @property
    def trains(self) -> frozenset[str]:
        """The names of the initial trains and of the arriving ones."""
        return frozenset(self.initial_trains).union(arrival.train for arrival in self.arrivals.values())

    @property
    def horizon_end(self) -> int:
        """The horizon's last second."""
        return self.parameters.days * DAY - 1
