"""stop_times.txt, which is read twice: to find the trips that call, and then to keep those alone."""

from array import array
from collections import defaultdict
from collections.abc import Container, Mapping
from functools import cache, partial
from typing import NamedTuple

from gare.builder.gtfs.feed import Feed, narrow
from gare.builder.gtfs.stops import FeedStop
from gare.builder.gtfs.trips import Halt, Trip, parse_feed_time
from gare.errors import Fault
from gare.io.faults import shown
from gare.io.numbers import parse_decimal, parse_whole
from gare.io.tables import parses

_NOBODY = {"1", "1.0"}  # as a pickup_type or a drop_off_type


class Sighting(NamedTuple):
    """A row at the station, as the first reading finds it."""

    line: int
    stop: FeedStop
    time: int | None  # unless it is blank, or cannot be read


class StopTimes:
    def __init__(self, feed: Feed, stops: Mapping[str, FeedStop], wanted: Container[str]) -> None:
        self.feed, self.stops = feed, stops
        self.calling: defaultdict[str, list[Sighting]] = defaultdict(list)  # by trip, on any day
        self.strays: dict[
            str, Fault
        ] = {}  # the trips that name a stop which is not in stops.txt, and may mean this one
        self.trips_in: list[array[int]] = []  # for each piece, their hashes: the second reading skips most pieces
        read_time = cache(lambda text: parse_feed_time(text) if parses(parse_feed_time, text) else None)
        for table in feed.pieces("stop_times", ("trip_id", "stop_id"), ("departure_time",)):
            trips, names = table.cells["trip_id"], table.cells["stop_id"]
            self.trips_in.append(array("q", map(hash, set(trips))))
            # An on-demand service has a zone in place of a stop.
            notable = {name for name in set(names) if name in wanted or (name and name not in stops)}
            for row in [row for row, name in enumerate(names) if name in notable] if notable else ():
                line, name = table.lines[row], names[row]
                if name in stops:
                    time = read_time(table.cells["departure_time"][row])
                    self.calling[trips[row]].append(Sighting(line, stops[name], time))
                else:
                    self.strays.setdefault(trips[row], Fault(f"unknown stop {shown(name)}", table.file, line))
            feed.ensure_few("stop_times", len(self.calling) + len(self.strays))

    def give_halts(self, trips: Mapping[str, Trip]) -> None:
        """In order. The file's rows may stand in any."""
        columns = ("trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time")
        optional = ("shape_dist_traveled", "track", "pickup_type", "drop_off_type")
        hashes, kept = set(map(hash, trips)), 0
        skip = {number for number, piece in enumerate(self.trips_in) if hashes.isdisjoint(piece)}
        for table in self.feed.pieces("stop_times", columns, optional, skip):
            narrow(table, "trip_id", trips)
            for line, trip, stop, sequence, arrival, departure, distance, track, *doors in zip(
                table.lines,
                table.cells["trip_id"],
                table.cells["stop_id"],
                table.column("stop_sequence", partial(parse_whole, high=2**32), 0),
                table.column("arrival_time", _parse_blank_or_time, None),
                table.column("departure_time", _parse_blank_or_time, None),
                table.column("shape_dist_traveled", lambda text: float(parse_decimal(text)) if text else None, None),
                table.cells["track"],
                table.cells["pickup_type"],
                table.cells["drop_off_type"],
                strict=True,
            ):
                if stop in self.stops:
                    is_passed = _NOBODY.issuperset(doors)
                    halt = Halt(sequence, line, self.stops[stop], arrival, departure, distance, track, is_passed)
                    trips[trip].halts.append(halt)
                elif stop:
                    table.fault(line, "stop_id", f"unknown stop {shown(stop)}")
            self.feed.ensure_few("stop_times", kept := kept + len(table.lines))
        for one in trips.values():
            one.halts.sort(key=lambda halt: halt.sequence)


def _parse_blank_or_time(text: str) -> int | None:
    return parse_feed_time(text) if text else None
