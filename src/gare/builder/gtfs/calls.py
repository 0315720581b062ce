"""From trips to the station's arrivals, departures and turns."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from gare.builder.gtfs.stops import FeedStop, station_of
from gare.builder.gtfs.trips import Course, Trip, course_of
from gare.builder.traffic import TimetabledCall, Turn, label
from gare.errors import Fault, InputError
from gare.io.instance_file.layout import MAX_ROWS
from gare.io.times import format_duration
from gare.model import DAY

MAX_CALLS = 2 * MAX_ROWS["arrivals"]


class _Run(NamedTuple):
    """A trip on one day, with its calls if it begins or ends here."""

    start: int
    first: TimetabledCall | None
    last: TimetabledCall | None


class Calls:
    def __init__(self, station: FeedStop, stops: Mapping[str, FeedStop], file: str) -> None:
        self.station, self.stops, self.file = station, stops, file
        self.calls: list[TimetabledCall] = []
        self.turns: list[Turn] = []
        self.bearings: dict[str, float] = {}
        self.interpolated = 0

    def add(self, trips: Iterable[Trip], frequencies: Mapping[str, list[range]]) -> None:
        blocks: defaultdict[tuple[str, int], list[_Run]] = defaultdict(list)
        for trip in trips:
            course = course_of(trip, self.file)
            start, leaves = course.departures[0], len({halt.stop.station for halt in trip.halts}) > 1
            if trip.id in frequencies and not (leaves and trip.calls_at(self.station.station)):
                continue
            for day in sorted(trip.days):
                if trip.id in frequencies:  # one block cannot run them all, so its id tells nothing
                    for time in (time for times in frequencies[trip.id] for time in times):
                        self._run(trip, course, day, time - start, repeated=True)
                else:
                    run = self._run(trip, course, day, 0, repeated=False)
                    if trip.block:
                        blocks[trip.block, day].append(run)
        for runs in blocks.values():
            for before, after in pairwise(sorted(runs, key=lambda run: run.start)):
                if before.last and after.first and before.last.time <= after.first.time:
                    self.turns.append(Turn(before.last, after.first, through=False))

    def _run(self, trip: Trip, course: Course, day: int, shift: int, *, repeated: bool) -> _Run:
        here = [halt.stop.station == self.station.station for halt in trip.halts]
        first = last = arrival = None
        for row in (row for row, inside in enumerate(here) if inside and not all(here)):
            # Several halts in a row, at platforms of this station, are one stay.
            if row and not here[row - 1]:
                last = arrival = self._call(trip, course, row, day, shift, arrives=True, repeated=repeated)
            if row + 1 < len(here) and not here[row + 1]:
                departure = self._call(trip, course, row, day, shift, arrives=False, repeated=repeated)
                if arrival:
                    self.turns.append(Turn(arrival, departure, through=True))
                else:
                    first = departure
                last = None
        return _Run(course.departures[0] + shift, first, last)

    def _call(
        self, trip: Trip, course: Course, row: int, day: int, shift: int, arrives: bool, repeated: bool
    ) -> TimetabledCall:
        halt = trip.halts[row]
        clock = max(0, shift + (course.arrivals if arrives else course.departures)[row])
        beyond = [
            station_of(h.stop, self.stops) for h in (trip.halts[:row][::-1] if arrives else trip.halts[row + 1 :])
        ]
        if self.station.point and beyond[0].point:
            self.bearings.setdefault(beyond[0].name, self.station.point.bearing_to(beyond[0].point))
        self.interpolated += halt.arrival is None and halt.departure is None
        name = label(trip.name)
        if repeated or not name:
            name = f"{name or trip.route.names[0]} {format_duration(clock)[:-3]}"
        call = TimetabledCall(
            arrives=arrives,
            train=name,
            day=day,
            time=day * DAY + clock,
            source=Fault("", self.file, halt.line),
            services=trip.route.names,
            places=tuple(stop.name for stop in beyond),
            platform=label(halt.track) or halt.stop.platform,
            km=ceil(course.km[row] if arrives else course.km[-1] - course.km[row]),
            seconds=course.arrivals[row] - course.departures[0]
            if arrives
            else course.arrivals[-1] - course.departures[row],
        )
        self.calls.append(call)
        if len(self.calls) > MAX_CALLS:
            raise InputError(Fault(f"the stop has more arrivals and departures than {MAX_CALLS:,}", self.file))
        return call
