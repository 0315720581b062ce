"""One feed's share of a station's traffic."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, tzinfo
from pathlib import Path

from gare.builder.gtfs.bearings import take_bearings
from gare.builder.gtfs.calendar import LONGEST_TRIP, service_days
from gare.builder.gtfs.calls import Continuation, TripCall, TripRun, stays_of
from gare.builder.gtfs.choice import Match, matches_in
from gare.builder.gtfs.clock import StationClock, agency_zone, zone_named
from gare.builder.gtfs.continuations import continuations
from gare.builder.gtfs.course import course_of
from gare.builder.gtfs.feed import Feed
from gare.builder.gtfs.routes import FeedRoute, modes_of, read_routes
from gare.builder.gtfs.stop_times import StopTimes
from gare.builder.gtfs.stops import FeedStop, read_stops
from gare.builder.gtfs.trips import Trip, TripTable, read_frequencies
from gare.errors import Fault, InputError
from gare.io.faults import shown
from gare.io.instance_file.layout import MAX_ROWS
from gare.model import DAY

MAX_CALLS = 2 * MAX_ROWS["arrivals"]


class FeedSource:
    """It is read in three stages, since the feeds together decide which place the station is, and what its clock."""

    def __init__(self, path: Path, wanted: Sequence[str]) -> None:
        self.feed = Feed(path)
        self.stops = read_stops(self.feed)
        self.matches = matches_in(self.feed, self.stops, wanted)
        self.stations: dict[str, FeedStop] = {}  # those that were chosen
        self.trips: dict[str, Trip] = {}
        self.calls: list[TripCall] = []
        self.continuations: list[Continuation] = []
        self.routes: list[FeedRoute] = []  # that call on the days
        self.left_out: list[FeedRoute] = []  # of those
        self.dropped: list[Fault] = []  # for each trip that may call, why it cannot be placed
        self.has_numbers_in_ids = False

    def find_trips(self, first: date, days: int) -> None:
        """Those that call at any of its matches, on or shortly before the days."""
        feed, stations = self.feed, {station.station for match in self.matches for station in match.stations}
        self.zone = agency_zone(feed)
        self.services = service_days(feed, first, days)
        self.times = StopTimes(feed, self.stops, {name for name in self.stops if self.stops[name].station in stations})
        self.table = TripTable(feed, read_routes(feed))
        self.frequencies = read_frequencies(feed, self.times.calling)
        self.unlisted = dict.fromkeys(self.times.calling)
        for trip in self.table.read("trip_id", self.times.calling.keys() | self.times.strays.keys()):
            self.unlisted.pop(trip.id, None)
            if trip.id in self.trips:
                fault = Fault(f"a second trip {shown(trip.id)}", feed.file("trips"), trip.line, "trip_id")
                feed.flaws["trips"].setdefault(trip.id, fault)
            elif trip.service not in self.services or self._may_call(trip) or self._has_faulty_days(trip):
                self.trips[trip.id] = trip

    def rank(self, match: Match) -> int:
        """2 if trains call there, 1 if only others do."""
        stations = {station.station for station in match.stations}
        return max((1 + bool(t.route.mode) for t in self.trips.values() if self._stops_of(t.id, stations)), default=0)

    def choose(self, matches: Sequence[Match]) -> tzinfo | None:
        """Returns the station's own time zone, if it has one."""
        self.stations = {each.station: each for match in matches if match.feed is self.feed for each in match.stations}
        self.feed.require("stops", self.stations)
        for station in self.stations.values():
            if station.zone:
                place = Fault("", self.feed.file("stops"), station.line, "stop_timezone")
                if self.zone is None:
                    raise InputError(place._replace(cause="agency.txt must say in which zone the feed's times are"))
                return zone_named(station.zone, place)
        return None

    def read_calls(self, clock: StationClock, as_rail: Sequence[str]) -> None:
        self._note_dropped(clock.days)
        own = [trip for trip in self.trips.values() if self._stops_of(trip.id)]
        for trip in own:
            trip.days = self._days_of(trip, clock)
        modes = self._modes([trip for trip in own if trip.days or self._has_faulty_days(trip)], as_rail)
        trains = [trip for trip in own if trip.route in modes and (trip.days or self._has_faulty_days(trip))]
        trips = {trip.id: trip for trip in (*self._others_in_blocks(trains), *trains)}
        self.times.give_halts(trips)
        self._require(trains)
        for trip in trains:
            if self.table.hides_number(trip):
                trip.name, self.has_numbers_in_ids = f"{trip.name} {trip.id}", True
            for run in self._runs(trip, modes[trip.route], clock):
                self._add(run, clock)
        stops = {name for name, stop in self.stops.items() if stop.station in self.stations}
        self.continuations += continuations(self.feed, self.calls, trips.values(), self.times.calling, stops)
        if point := next((station.point for station in self.stations.values() if station.point), None):
            take_bearings(self.feed, self.calls, point)

    def _stops_of(self, trip: str, stations: set[str] | None = None) -> list[str]:
        seen = self.times.calling.get(trip, ())
        return [each.stop.id for each in seen if each.stop.station in (stations or self.stations)]

    def _has_faulty_days(self, trip: Trip) -> bool:
        return trip.service in self.feed.flaws["calendar"] or trip.service in self.feed.flaws["calendar_dates"]

    def _note_dropped(self, days: int) -> None:
        def drop(trip: str, fault: Fault) -> None:
            self.dropped.append(fault._replace(cause=f"trip {shown(trip)} is left out: {fault.cause}"))

        for name in filter(self._stops_of, self.unlisted):
            drop(name, Fault("it is not in trips.txt", self.feed.file("stop_times"), self.times.calling[name][0].line))
        for name, trip in self.trips.items():
            if trip.route.mode and self._stops_of(name) and trip.service not in self.services:
                drop(
                    name,
                    Fault(f"no calendar has the service {shown(trip.service)}", self.feed.file("trips"), trip.line),
                )
            elif trip.route.mode and name in self.times.strays and not self._stops_of(name):
                if any(-1 <= day < days for day in self.services.get(trip.service, ())):
                    drop(name, self.times.strays[name])

    def _latest(self, trip: Trip) -> int:
        """The last time at which it may call, counted from its own day."""
        times = (LONGEST_TRIP * DAY if each.time is None else each.time for each in self.times.calling.get(trip.id, ()))
        return max(times, default=DAY) + max((each.stop for each in self.frequencies.get(trip.id, ())), default=0)

    def _may_call(self, trip: Trip) -> bool:
        """On or after the first day, whatever the station's zone."""
        days = self.services[trip.service]
        return bool(days) and (max(days) + 1) * DAY + self._latest(trip) > 0

    def _days_of(self, trip: Trip, clock: StationClock) -> list[int]:
        """Those of its days on which it may call in time, as far as the first reading tells."""
        latest = self._latest(trip)
        return [
            day
            for day in sorted(self.services.get(trip.service, ()))
            if clock.time(clock.instant(day, latest, self.zone)) >= 0
            and clock.time(clock.instant(day, 0, self.zone)) < clock.days * DAY + DAY * (day < clock.days)
        ]

    def _modes(self, trips: list[Trip], as_rail: Sequence[str]) -> dict[FeedRoute, str]:
        stops: defaultdict[FeedRoute, dict[str, None]] = defaultdict(dict)
        for trip in trips:
            stops[trip.route].update(dict.fromkeys(self._stops_of(trip.id)))
        self.feed.require("routes", (route.id for route in stops))
        try:
            modes = modes_of(stops, as_rail)
        except ValueError as question:
            raise InputError(Fault(str(question), self.feed.file("routes"))) from None
        self.routes, self.left_out = list(stops), [route for route in stops if route not in modes]
        return modes

    def _others_in_blocks(self, trains: list[Trip]) -> Iterator[Trip]:
        """They only tell whether a unit works elsewhere between two calls, so their faults stop nothing."""
        days: defaultdict[str, set[int]] = defaultdict(set)
        for trip in trains:
            days[trip.block].update(trip.days)
        days.pop("", None)
        for count, trip in enumerate(self.table.read("block_id", days) if days else ()):
            self.feed.ensure_few("trips", count)
            trip.days = sorted(days[trip.block].intersection(self.services.get(trip.service, ())))
            yield from [trip] * bool(trip.days)

    def _require(self, trains: list[Trip]) -> None:
        for name in ("calendar", "calendar_dates"):
            self.feed.require(name, (trip.service for trip in trains))
        for name in ("trips", "stop_times", "frequencies"):
            self.feed.require(name, (trip.id for trip in trains))
        self.feed.require("stops", (halt.stop.id for trip in trains for halt in trip.halts))

    def _runs(self, trip: Trip, mode: str, clock: StationClock) -> Iterator[TripRun]:
        file, repeats = self.feed.file("stop_times"), self.frequencies.get(trip.id)
        if all(halt.stop.station in self.stations for halt in trip.halts):
            return
        course = course_of(trip, file)
        for day in trip.days:
            for shift in (time - course.departures[0] for times in repeats for time in times) if repeats else [0]:
                zero = clock.instant(day, shift, self.zone)
                if day < 0 and clock.time(zero + course.departures[0]) >= clock.days * DAY:
                    break
                yield TripRun(trip, course, mode, day, zero, bool(repeats), file, self.stops)

    def _add(self, run: TripRun, clock: StationClock) -> None:
        """A train that stands here as the first day begins has only its departure. At the end it has both."""
        for arrival, departure in stays_of(run, self.stations):
            if arrival and not clock.is_wanted(run.day, arrival.instant):
                arrival = None
            if departure and not arrival and (departure.passes or not clock.is_wanted(run.day, departure.instant)):
                departure = None
            self.calls += filter(None, (arrival, departure))
            if arrival and departure:
                self.continuations.append(Continuation(arrival, departure, True))
        if len(self.calls) > MAX_CALLS:
            raise InputError(Fault(f"the stop has more arrivals and departures than {MAX_CALLS:,}", run.file))
