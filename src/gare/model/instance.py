"""The traffic on a site, and the prices."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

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

    @property
    def trains(self) -> frozenset[str]:
        """The names of the initial trains and of the arriving ones."""
        return frozenset(self.initial_trains).union(arrival.train for arrival in self.arrivals.values())

    @property
    def horizon_end(self) -> int:
        """The horizon's last second."""
        return self.parameters.days * DAY - 1
