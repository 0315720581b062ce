"""From a feed, a stop and some days to their traffic."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from datetime import date, timedelta
from pathlib import Path

from gare.builder.gtfs.calendar import service_days
from gare.builder.gtfs.calls import Calls
from gare.builder.gtfs.feed import Feed
from gare.builder.gtfs.routes import FeedRoute, buses_on_rails, read_routes
from gare.builder.gtfs.stops import FeedStop, ambiguous, candidates, read_stops
from gare.builder.gtfs.trips import calling_at, read_frequencies, read_halts, read_trips
from gare.builder.traffic import Traffic, some
from gare.errors import Fault, InputError
from gare.io.bulk import collector_paused
from gare.io.faults import shown


@collector_paused()
def read_gtfs(path: Path, stop: str, first: date, days: int) -> Traffic:
    """stop_times.txt is read twice: to find the trips that call, and then to keep those alone."""
    feed = Feed(path)
    stops, routes = read_stops(feed), read_routes(feed)
    stations = candidates(feed, stops, stop)
    services = service_days(feed, first, days)
    calling = calling_at(feed, {name for name, one in stops.items() if one.station in stations})
    trips, lost = read_trips(feed, calling, routes, services)
    read_halts(feed, trips, stops)

    served = {name: [trip for trip in trips.values() if trip.calls_at(name)] for name in stations}
    by_rail = [name for name in stations if any(trip.route.mode for trip in served[name])]
    period = str(first) if days == 1 else f"{first} to {first + timedelta(days - 1)}"
    if len(by_rail) > 1:
        raise ambiguous(feed, stop, [stations[name] for name in by_rail])
    if not by_rail:
        others = some(_typed(trip.route) for own in served.values() for trip in own)
        cause = f"no train calls at {shown(stop)} on {period}" + (f", only {others}" if others else "")
        raise InputError(Fault(cause, str(path)), *lost[:1])
    station, own = stations[by_rail[0]], served[by_rail[0]]

    shapes: defaultdict[FeedRoute, set[str]] = defaultdict(set)
    for trip in own:
        shapes[trip.route].add(trip.shape)
    mistyped = buses_on_rails(feed, shapes, station.point)
    trains = [trip for trip in trips.values() if trip.halts and (trip.route.mode or trip.route in mistyped)]
    frequencies = read_frequencies(feed, trips)
    found = Calls(station, stops, feed.file("stop_times"))
    found.add(trains, frequencies)
    if not found.calls:
        raise InputError(Fault(f"no train runs between {shown(stop)} and another stop on {period}", str(path)))
    slips = [str(fault) + (f" (and {len(lost) - 1:,} more)" if lost[1:] else "") for fault in lost[:1]]
    return Traffic(
        title=f"{station.name}, {period}",
        calls=tuple(found.calls),
        turns=tuple(found.turns),
        days=days,
        bearings=found.bearings,
        modes={route.names[0]: route.mode or "Train" for route in shapes if route.mode or route in mistyped},
        assumed=tuple(_assumed(found, any(trip.id in frequencies for trip in own))),
        warnings=(*feed.warnings.values(), *slips, *_doubtful_modes(station, shapes, mistyped)),
    )


def _typed(route: FeedRoute) -> str:
    return f"{route.names[0]} (route_type {route.type})"


def _assumed(found: Calls, repeated: bool) -> Iterator[str]:
    if found.interpolated:
        yield f"The feed leaves {found.interpolated:,} times blank; they are worked out from the stops on either side."
    if repeated:
        yield "Trips given by frequency run at exactly their headway."


def _doubtful_modes(
    station: FeedStop, routes: Mapping[FeedRoute, object], mistyped: Collection[FeedRoute]
) -> Iterator[str]:
    if mistyped:
        yield (
            f"the feed marks these routes as buses, but draws them on the trains' own track, so they count as trains: "
            f"{some(route.names[0] for route in routes if route in mistyped)}; leave_out in the station file drops them"
        )
    if left := [route for route in routes if not route.mode and route not in mistyped]:
        yield f"these routes call at {station.name} but are not rail, and are left out: {some(map(_typed, left))}"
