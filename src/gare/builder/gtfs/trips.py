"""The trips that call at a station: trips.txt, stop_times.txt and frequencies.txt."""

from collections import defaultdict
from collections.abc import Callable, Collection, Container, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import accumulate, pairwise
from typing import NamedTuple

from gare.builder.gtfs.feed import Feed
from gare.builder.gtfs.routes import FeedRoute
from gare.builder.gtfs.stops import FeedStop
from gare.errors import Fault, InputError
from gare.io.faults import shown
from gare.io.numbers import parse_decimal, parse_whole
from gare.io.tables import Table
from gare.io.times import parse_duration

_KM_IN_UNIT = (0.0003048, 0.001, 1.0, 1.609344)  # feet, metres, km and miles
_LONGEST_DETOUR = 2.0  # a line against the straight way from stop to stop


class Halt(NamedTuple):
    """A row of stop_times.txt."""

    sequence: int
    line: int
    stop: FeedStop
    arrival: int | None
    departure: int | None
    distance: float | None  # in the feed's own unit
    track: str


@dataclass(slots=True)
class Trip:
    id: str
    route: FeedRoute
    service: str
    days: Collection[int]
    name: str
    block: str
    shape: str
    halts: list[Halt] = field(default_factory=list)

    def calls_at(self, station: str) -> bool:
        return any(halt.stop.station == station for halt in self.halts)


class Course(NamedTuple):
    """For each halt of a trip."""

    arrivals: list[int]
    departures: list[int]
    km: list[float]


def calling_at(feed: Feed, stops: Container[str]) -> dict[str, int]:
    """The ids of the trips, on any day, each with a line that names it."""
    trips: dict[str, int] = {}
    for table in feed.pieces("stop_times", ("trip_id", "stop_id")):
        rows = zip(table.cells["trip_id"], table.cells["stop_id"], table.lines, strict=True)
        trips.update((trip, line) for trip, stop, line in rows if stop in stops)
        feed.ensure_few("stop_times", len(trips))
    return trips


def read_trips(
    feed: Feed, calling: Mapping[str, int], routes: Mapping[str, FeedRoute], days: Mapping[str, set[int]]
) -> tuple[dict[str, Trip], list[Fault]]:
    """Those of the days that call, and the other trips of their blocks; and where one that calls cannot be placed."""
    trips: dict[str, Trip] = {}
    lost = {trip: Fault("it is not in trips.txt", feed.file("stop_times"), line) for trip, line in calling.items()}
    for table, line, trip in _rows(feed, routes, days, lambda trip, block: trip in calling):
        lost.pop(trip.id, None)
        if trip.service not in days:
            lost[trip.id] = Fault(f"no calendar has the service {shown(trip.service)}", table.file, line)
        elif trip.id in trips:
            table.fault(line, "trip_id", f"a second trip {shown(trip.id)}")
        elif trip.days:
            trips[trip.id] = trip
    if blocks := {trip.block for trip in trips.values() if trip.block}:
        for _, _, trip in _rows(feed, routes, days, lambda trip, block: block in blocks):
            if trip.days:
                trips.setdefault(trip.id, trip)
                feed.ensure_few("trips", len(trips))
    return trips, [
        fault._replace(cause=f"trip {shown(trip)} is left out: {fault.cause}") for trip, fault in lost.items()
    ]


def _rows(
    feed: Feed, routes: Mapping[str, FeedRoute], days: Mapping[str, set[int]], wanted: Callable[[str, str], bool]
) -> Iterator[tuple[Table, int, Trip]]:
    columns, optional = ("trip_id", "route_id", "service_id"), ("trip_short_name", "block_id", "shape_id")
    for table in feed.pieces("trips", columns, optional):
        cells = (table.cells[name] for name in (*columns, *optional))
        for line, trip, route, service, name, block, shape in zip(table.lines, *cells, strict=True):
            if not wanted(trip, block):
                continue
            if route in routes:
                yield table, line, Trip(trip, routes[route], service, days.get(service, ()), name, block, shape)
            else:
                table.fault(line, "route_id", f"unknown route {shown(route)}")


def read_halts(feed: Feed, trips: Mapping[str, Trip], stops: Mapping[str, FeedStop]) -> None:
    """Give the trips their halts, in order. The file's rows may stand in any."""
    columns = ("trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time")
    kept = 0
    for table in feed.pieces("stop_times", columns, ("shape_dist_traveled", "track")):
        rows = [row for row, trip in enumerate(table.cells["trip_id"]) if trip in trips]
        table.lines = [table.lines[row] for row in rows]
        table.cells = {name: [cells[row] for row in rows] for name, cells in table.cells.items()}
        for line, trip, stop, sequence, arrival, departure, distance, track in zip(
            table.lines,
            table.cells["trip_id"],
            table.cells["stop_id"],
            table.column("stop_sequence", partial(parse_whole, high=2**32), 0),
            table.column("arrival_time", _parse_blank_or_time, None),
            table.column("departure_time", _parse_blank_or_time, None),
            table.column("shape_dist_traveled", lambda text: float(parse_decimal(text)) if text else None, None),
            table.cells["track"],
            strict=True,
        ):
            if stop in stops:
                trips[trip].halts.append(Halt(sequence, line, stops[stop], arrival, departure, distance, track))
            elif stop:  # on-demand services have a zone instead
                table.fault(line, "stop_id", f"unknown stop {shown(stop)}")
        feed.ensure_few("stop_times", kept := kept + len(rows))
    for one in trips.values():
        one.halts.sort(key=lambda halt: halt.sequence)


def read_frequencies(feed: Feed, trips: Container[str]) -> dict[str, list[range]]:
    """The times at which each repeated trip leaves its first stop."""
    starts = defaultdict(list)
    for table in feed.pieces("frequencies", ("trip_id", "start_time", "end_time", "headway_secs")):
        for line, trip, start, end, headway in zip(
            table.lines,
            table.cells["trip_id"],
            table.column("start_time", _parse_time, 0),
            table.column("end_time", _parse_time, 0),
            table.column("headway_secs", partial(parse_whole, low=1), 1),
            strict=True,
        ):
            if trip in trips:
                starts[trip].append(range(start, end, headway))
                if end < start and line not in table.faulty_lines:
                    table.fault(line, "end_time", "it is before start_time; after midnight, write 24:05:00")
    return dict(starts)


def course_of(trip: Trip, file: str) -> Course:
    """Blank times are put between their neighbours, in proportion to distance."""
    halts, km = trip.halts, _km(trip.halts)
    timed = {
        row: (times[0], times[-1])
        for row, halt in enumerate(halts)
        if (times := [time for time in (halt.arrival, halt.departure) if time is not None])
    }
    _check(trip, timed, file)
    for before, after in pairwise(list(timed)):
        left, reached, span = timed[before][1], timed[after][0], km[after] - km[before]
        for row in range(before + 1, after):
            part = (km[row] - km[before]) / span if span else (row - before) / (after - before)
            time = round(left + (reached - left) * part)
            timed[row] = time, time
    return Course([timed[row][0] for row in range(len(halts))], [timed[row][1] for row in range(len(halts))], km)


def _check(trip: Trip, timed: Mapping[int, tuple[int, int]], file: str) -> None:
    def refuse(row: int, cause: str) -> None:
        raise InputError(Fault(f"trip {shown(trip.id)} {cause}", file, trip.halts[row].line))

    for row, (first, second) in enumerate(pairwise(trip.halts), 1):
        if first.sequence == second.sequence:
            refuse(row, f"has stop_sequence {first.sequence} on line {first.line} too")
    for row in (0, len(trip.halts) - 1):
        if row not in timed:
            refuse(row, "needs a time at its first and last stops")
    for (_, earlier), (row, later) in pairwise((row, time) for row, times in timed.items() for time in times):
        if later < earlier:
            refuse(row, "goes back in time; after midnight, write 24:05:00")


def _km(halts: list[Halt]) -> list[float]:
    """From the first halt. GTFS gives shape_dist_traveled no unit, so the straight lines between stops tell it."""
    points = [halt.stop.point for halt in halts]
    straight = list(accumulate((a.km_to(b) if a and b else 0.0 for a, b in pairwise(points)), initial=0.0))
    along = [halt.distance for halt in halts if halt.distance is not None]
    if len(along) == len(halts) and along == sorted(along) and straight[-1]:
        for unit in _KM_IN_UNIT:
            if 0.95 <= (along[-1] - along[0]) * unit / straight[-1] <= _LONGEST_DETOUR:
                return [(distance - along[0]) * unit for distance in along]
    return straight


def _parse_time(text: str) -> int:
    try:
        return parse_duration(text)
    except ValueError:
        raise ValueError(f"{shown(text)} is not a time such as 07:45:00 or 24:10:00") from None


def _parse_blank_or_time(text: str) -> int | None:
    return _parse_time(text) if text else None
