"""From a trip on one day to its arrivals and departures at the station."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from math import ceil
from typing import NamedTuple

from gare.builder.gtfs.course import Course
from gare.builder.gtfs.stops import FeedStop, station_of
from gare.builder.gtfs.trips import Halt, Trip
from gare.builder.traffic import listed_label


class TripRun(NamedTuple):
    """A trip on one day, or one of its repeats."""

    trip: Trip
    course: Course
    mode: str
    day: int  # of service
    zero: int  # the instant from which the course's times count
    is_repeated: bool
    file: str
    stops: Mapping[str, FeedStop]


@dataclass(slots=True, eq=False)
class TripCall:
    run: TripRun
    row: int
    arrives: bool
    is_end: bool  # the trip begins or ends here
    passes: bool
    bearing: int | None = None  # as of a TimetabledCall
    heading: int | None = None

    @property
    def halt(self) -> Halt:
        return self.run.trip.halts[self.row]

    @property
    def instant(self) -> int:
        return self.run.zero + (self.run.course.arrivals if self.arrives else self.run.course.departures)[self.row]

    @property
    def platform(self) -> str:
        return listed_label(self.halt.track) or self.halt.stop.platform

    @property
    def km(self) -> int:
        """Of the trip that it has made, or is to make."""
        km = self.run.course.km
        return ceil(km[self.row] if self.arrives else km[-1] - km[self.row])

    @property
    def seconds(self) -> int:
        """The same."""
        return abs(self.beyond()[-1][1] - self.instant)

    def beyond(self) -> list[tuple[FeedStop, int]]:
        """The stations that it comes from or goes to, the nearest first, each with the instant on this side of it."""
        run = self.run
        rows = range(self.row - 1, -1, -1) if self.arrives else range(self.row + 1, len(run.trip.halts))
        times = run.course.departures if self.arrives else run.course.arrivals
        return [(station_of(run.trip.halts[row].stop, run.stops), run.zero + times[row]) for row in rows]


class Continuation(NamedTuple):
    """The units of an arrival go on as a departure."""

    arrival: TripCall
    departure: TripCall
    is_through: bool  # as far as the feed says


def stays_of(run: TripRun, stations: Container[str]) -> Iterator[tuple[TripCall | None, TripCall | None]]:
    """An arrival and a departure for each. Several halts in a row, at platforms of the station, are one stay."""
    halts = run.trip.halts
    for is_here, group in groupby(range(len(halts)), lambda row: halts[row].stop.station in stations):
        rows = list(group)
        comes, goes = rows[0] > 0, rows[-1] + 1 < len(halts)
        if is_here and (comes or goes):
            passes = comes and goes and all(halts[row].is_passed for row in rows)
            arrival = TripCall(run, rows[0], True, not goes, passes) if comes else None
            yield arrival, TripCall(run, rows[-1], False, not comes, passes) if goes else None
