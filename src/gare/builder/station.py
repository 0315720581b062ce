"""A station as its file describes it, and what is assumed where the file is silent."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from gare.model import Gate, ImposedStay, Parameters, Site

MINUTE = 60
HOUR = 3600

# The times and prices of the instance that SNCF published for the challenge.
PARAMETERS = Parameters(
    days=1,
    junction_time=300,
    disjunction_time=300,
    reversal_time=180,
    min_assembly_time=600,
    min_stay=60,
    max_dwell=300,
    max_maintenances=30,
    junction_cost=Fraction(100),
    disjunction_cost=Fraction(100),
    km_left_cost=Fraction(1, 5),
    seconds_left_cost=Fraction(1, 20_000),
    platform_cost=Fraction(100),
    dwell_cost=Fraction(1, 2),
    reuse_cost=Fraction(100),
    uncovered_cost=Fraction(1000),
)
CROSSING = 30
HEADWAY = 150


@dataclass(frozen=True, slots=True)
class StockType:
    """A type of unit. The defaults are those of SNCF's regional trains, but for the length."""

    name: str
    length: int
    family: str = ""  # types of one family couple; blank: with its own type alone
    services: tuple[str, ...] = ()  # none: those that no other type names
    units: int = 1  # in a train, unless the timetable says
    max_km: int = 1500
    max_time: int = 72 * HOUR
    km_maintenance: int = 150 * MINUTE
    time_maintenance: int = HOUR
    arrival_dwell: int = 5 * MINUTE
    departure_dwell: int = 15 * MINUTE
    max_dwell: int = 40 * MINUTE


class WayIn(NamedTuple):
    """The throats from the boundary to some platforms."""

    throats: tuple[str, ...]
    platforms: frozenset[str]


@dataclass(frozen=True, slots=True)
class ApproachLine:
    """A line to the outside. With no services it takes any, and with no places it leads anywhere."""

    name: str
    throat: str  # the track group that has its boundary gates
    side: str  # of that track group, and so of the platforms
    services: tuple[str, ...] = ()
    towards: tuple[str, ...] = ()
    ways: tuple[WayIn, ...] = ()


class Standing(NamedTuple):
    """Units that are on a track at the start."""

    track: str
    stock: str
    units: int


class OtherTrain(NamedTuple):
    """Another operator's train, which enters a throat at `time`."""

    origin: Gate
    destination: Gate
    time: int
    daily: bool


@dataclass(frozen=True, slots=True)
class Station:
    site: Site  # with no sequences: the lines' ways give them
    lines: tuple[ApproachLine, ...]
    fleet: tuple[StockType, ...]
    start: tuple[Standing, ...] | None = None  # None: as many as the traffic needs
    parameters: Parameters = PARAMETERS
    closures: tuple[ImposedStay, ...] = ()
    leave_out: tuple[str, ...] = ()  # services
    moves: tuple[OtherTrain, ...] = ()
