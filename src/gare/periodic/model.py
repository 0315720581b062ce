"""The line, the request and the timetable: data only. Times and durations are whole seconds.

Locations are numbered along the line, and section k joins locations k and k + 1. Down trains run from the first
location to the last.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from gare.model import DAY

MAX_LOCATIONS = 1_000
MAX_TRAINS = 1_000  # each way, in one request
MAX_CALLS = 500_000  # trains times locations, in one timetable
MAX_DURATION = 86_400  # of a run, a stop, a margin or a period
MAX_SLACK = 1_000  # per cent

Cells = Mapping[str, str]  # what a user typed on one row of a timetable and gare does not use, by column
Row = tuple[str, ...]  # a train and a location, or a service, a setting and the stop or closure that it is about


class Direction(StrEnum):
    DOWN = "down"
    UP = "up"

    @property
    def opposite(self) -> "Direction":
        return Direction.UP if self is Direction.DOWN else Direction.DOWN


class PeriodicMethod(StrEnum):
    AUTO = "auto"
    SHIFT = "shift"
    FULL = "full"
    FILTER1 = "filter1"
    FILTER2 = "filter2"
    INCREMENTAL = "incremental"


class Range(NamedTuple):
    """From `low` to `high`, both included."""

    low: int
    high: int


class Location(NamedTuple):
    name: str
    tracks: int


class Section(NamedTuple):
    tracks: int
    running_times: Mapping[tuple[str, Direction], int]  # by train type and direction
    km: float | None = None


class Leg(NamedTuple):
    """A section as a train of one direction runs it."""

    section: int
    start: int
    end: int


@dataclass(frozen=True)
class Line:
    locations: tuple[Location, ...]
    sections: tuple[Section, ...]
    types: tuple[str, ...]  # the first is the default

    @cached_property
    def index(self) -> Mapping[str, int]:
        return {location.name: k for k, location in enumerate(self.locations)}

    @property
    def inner(self) -> range:
        """Every location but the two termini."""
        return range(1, len(self.sections))

    def is_halt(self, k: int) -> bool:
        """A halt has one track: trains may stop there for passengers, but neither wait nor cross."""
        return k in self.inner and self.locations[k].tracks == 1

    def is_single(self, section: int) -> bool:
        return self.sections[section].tracks == 1

    def path(self, direction: Direction) -> range:
        forward = range(len(self.locations))
        return forward if direction is Direction.DOWN else forward[::-1]

    def legs(self, direction: Direction) -> list[Leg]:
        path = self.path(direction)
        return [Leg(min(start, end), start, end) for start, end in pairwise(path)]

    def running_time(self, section: int, train_type: str, direction: Direction) -> int:
        return self.sections[section].running_times[train_type, direction]

    def between(self, first: int, last: int) -> str:
        return f"{self.locations[first].name}..{self.locations[last].name}"


@dataclass(frozen=True)
class Series:
    """The trains asked for in one direction."""

    trains: int
    type: str
    window: Range  # of the first departure
    stops: Mapping[int, int]  # commercial stop by location


@dataclass(frozen=True)
class Request:
    """A service: a series each way, both at one period."""

    series: Mapping[Direction, Series]
    frequency: Range
    slack: Fraction  # per cent of the least journey time

    def least_journey(self, line: Line, direction: Direction) -> int:
        series = self.series[direction]
        return sum(section.running_times[series.type, direction] for section in line.sections) + sum(
            series.stops.values()
        )

    def longest_journey(self, line: Line, direction: Direction) -> int:
        return int(self.least_journey(line, direction) * (100 + self.slack) / 100)


class Margins(NamedTuple):
    reception: int = 60
    expedition: int = 60
    headway: int = 120


class SectionClosure(NamedTuple):
    """No train may run on the sections between two locations from `start` to `end`, nor in those hours of any day."""

    first: int
    last: int
    start: int
    end: int
    once: bool = False  # it names its day, and holds on no other


class Timing(NamedTuple):
    """A train at a location. At a terminus, arrival and departure are one time."""

    arrival: int
    departure: int
    line: int | None = None  # in the file it was read from


@dataclass(frozen=True)
class Train:
    name: str
    direction: Direction
    type: str
    service: str  # the request it answers; blank for none
    calls: Mapping[str, Timing]  # by the location's name
    notes: Mapping[str, Cells] = field(default_factory=dict)  # likewise
    # By terminus, the stay there if the file gave both times. No rule looks at it, but it moves with the train.
    layovers: Mapping[str, int] = field(default_factory=dict)

    @property
    def start(self) -> int:
        return min(call.departure for call in self.calls.values())

    @property
    def journey(self) -> int:
        return max(call.arrival for call in self.calls.values()) - self.start


@dataclass(frozen=True)
class Notes:
    """What a user typed in a timetable's file and gare only writes back. A train holds its own rows' notes."""

    title: tuple[str, ...] = ()  # the lines above the header
    columns: tuple[str, ...] = ()
    of_settings: Mapping[Row, Sequence[Cells]] = field(default_factory=dict)
    above: Mapping[Row, Sequence[Cells]] = field(default_factory=dict)  # rows of notes alone, by the row below them


@dataclass(frozen=True)
class Timetable:
    """Trains, with all that they were asked to respect."""

    trains: tuple[Train, ...] = ()
    requests: Mapping[str, Request] = field(default_factory=dict)  # by service
    margins: Margins = field(default_factory=Margins)
    closures: tuple[SectionClosure, ...] = ()
    assumptions: tuple[str, ...] = field(default=(), compare=False)  # what was not said and had to be chosen, in words
    notes: Notes = field(default_factory=Notes)

    @property
    def repeats(self) -> bool:
        """Trains that all set out within one day run again every day. A longer timetable is taken as written."""
        starts = [train.start for train in self.trains]
        return max(starts, default=0) - min(starts, default=0) < DAY

    @property
    def total_journey(self) -> int:
        return sum(train.journey for train in self.trains)

    def commercial_stops(self, train: Train) -> Mapping[int, int]:
        return self.requests[train.service].series[train.direction].stops if train.service else {}


@dataclass(frozen=True)
class PeriodicProblem:
    """A request to fit on a line, round the trains and closures of a timetable that may be empty."""

    line: Line
    request: Request
    existing: Timetable
    sample: bool = False  # its trains stand for a longer service, so they are not a day that repeats
