"""A station as its file describes it, and what is assumed where the file is silent."""

from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from gare.io.instance_file.layout import MAX_DAYS
from gare.model import DAY, Gate, ImposedStay, Parameters, Site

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
NO_LIMIT = MAX_DAYS * DAY
# A planner's, under the operating rules. A hold of five minutes costs as much as one platform change, or three shunts.
PLANNERS_PARAMETERS = replace(
    PARAMETERS,
    max_dwell=NO_LIMIT,
    max_hold=10 * MINUTE,
    hold_cost=Fraction(1),
    move_cost=Fraction(100),
    platform_cost=Fraction(300),
    junction_cost=Fraction(300),
    disjunction_cost=Fraction(300),
    dwell_cost=Fraction(1, 10),
    reuse_cost=Fraction(3000),
    uncovered_cost=Fraction(10_000),
    free_standing=True,
    by_service=True,
)
MAX_DWELL = 40 * MINUTE  # under the challenge's rules, unless the type has its own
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
    max_dwell: int | None = None

    @property
    def usual_max_dwell(self) -> int:
        return MAX_DWELL if self.max_dwell is None else self.max_dwell


class WayIn(NamedTuple):
    """The throats from the boundary to some platforms."""

    throats: tuple[str, ...]
    platforms: frozenset[str]
    # Those of them that one-way tracks and route tables leave to its arrivals, and to its departures.
    arriving: frozenset[str]
    departing: frozenset[str]

    def open_to(self, arrives: bool) -> frozenset[str]:
        return self.arriving if arrives else self.departing


@dataclass(frozen=True, slots=True)
class ApproachLine:
    """A line to the outside. With no services it takes any, and with no places it leads anywhere."""

    name: str
    throat: str  # the track group that has its boundary gates
    side: str  # of that track group, and so of the platforms
    services: tuple[str, ...] = ()
    towards: tuple[str, ...] = ()
    ways: tuple[WayIn, ...] = ()
    # One with a heading is *open*: it takes any train that no line names, if that may go its way.
    heading: int | None = None  # as it leaves the station, in degrees from north
    bearings: tuple[int, ...] = ()  # of the far places that it leads to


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
    route_files: tuple[Path, ...] = ()
    assumed: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    name: str = ""
    layout: str = ""  # as in `About`

    @property
    def is_operating(self) -> bool:
        """Whether it was read for the operating rules, and not for the challenge's."""
        return self.parameters.by_service
