"""The trips that call at a station: trips.txt and frequencies.txt."""

from collections import defaultdict
from collections.abc import Collection, Container, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from gare.builder.gtfs.feed import Feed, narrow
from gare.builder.gtfs.routes import FeedRoute
from gare.builder.gtfs.stops import FeedStop
from gare.builder.traffic import listed_label
from gare.io.faults import shown
from gare.io.numbers import parse_whole
from gare.io.times import parse_duration

LONGEST_NUMBER = 6  # digits of a train's number


class Halt(NamedTuple):
    """A row of stop_times.txt."""

    sequence: int
    line: int
    stop: FeedStop
    arrival: int | None
    departure: int | None
    distance: float | None  # in the feed's own unit
    track: str
    is_passed: bool  # nobody may board or leave


@dataclass(slots=True, eq=False)
class Trip:
    id: str
    line: int
    route: FeedRoute
    service: str
    name: str
    block: str
    shape: str
    days: Collection[int] = ()
    halts: list[Halt] = field(default_factory=list)


class TripTable:
    def __init__(self, feed: Feed, routes: Mapping[str, FeedRoute]) -> None:
        self.feed, self.routes = feed, routes
        self.has_sparse_ids = False  # known once it has been read

    def read(self, column: str, wanted: Container[str]) -> Iterator[Trip]:
        """Those that have one of these ids in that column."""
        columns, optional = ("trip_id", "route_id", "service_id"), ("trip_short_name", "block_id", "shape_id")
        count = highest = 0
        for table in self.feed.pieces("trips", columns, optional):
            numbers = [int(trip) for trip in table.cells["trip_id"] if is_number(trip)]
            count, highest = count + len(numbers), max(highest, 0, *numbers)
            narrow(table, column, wanted)
            cells = (table.cells[name] for name in (*columns, *optional))
            for line, trip, route, service, name, block, shape in zip(table.lines, *cells, strict=True):
                if route not in self.routes:
                    table.fault(line, "route_id", f"unknown route {shown(route)}")
                known = self.routes.get(route) or FeedRoute(route, (listed_label(route),), 2)
                yield Trip(trip, line, known, service, listed_label(name), block, shape)
        self.has_sparse_ids = highest > 2 * count

    def hides_number(self, trip: Trip) -> bool:
        """Whether its name is only a kind of train, such as `IR`, and its id looks like the number and not a count."""
        return self.has_sparse_ids and bool(trip.name) and not has_digit(trip.name) and is_number(trip.id)


def is_number(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) <= LONGEST_NUMBER


def has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def read_frequencies(feed: Feed, trips: Container[str]) -> dict[str, list[range]]:
    """The times at which each repeated trip leaves its first stop."""
    starts = defaultdict(list)
    for table in feed.pieces("frequencies", ("trip_id", "start_time", "end_time", "headway_secs")):
        narrow(table, "trip_id", trips)
        for line, trip, start, end, headway in zip(
            table.lines,
            table.cells["trip_id"],
            table.column("start_time", parse_feed_time, 0),
            table.column("end_time", parse_feed_time, 0),
            table.column("headway_secs", partial(parse_whole, low=1), 1),
            strict=True,
        ):
            starts[trip].append(range(start, end, headway))
            if end < start and line not in table.faulty_lines:
                table.fault(line, "end_time", "it is before start_time; after midnight, write 24:05:00")
    return dict(starts)


def parse_feed_time(text: str) -> int:
    try:
        return parse_duration(text)
    except ValueError:
        raise ValueError(f"{shown(text)} is not a time such as 07:45:00 or 24:10:00") from None
