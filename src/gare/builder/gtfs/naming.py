"""Names that keep apart what is not the same: trains, places, and the platforms and services of two modes."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from gare.builder.geometry import angle_between
from gare.builder.gtfs.calls import TripCall
from gare.builder.gtfs.stops import FeedStop
from gare.builder.gtfs.trips import has_digit
from gare.builder.gtfs.twins import Twins
from gare.builder.traffic import MAX_LABEL, MODES, TimetabledCall, folded, listed_label
from gare.io.times import format_duration

SAME_WAY = 45  # degrees
_ROOM = MAX_LABEL - 30  # characters of a name, beside what may be added to it


def train_name(twins: Twins, clock: int) -> str:
    """Its number, or else its service and its time. Coupled trains have the names of all."""
    trips = [call.run.trip for call in twins]
    numbers = [trip.name for trip in trips if has_digit(trip.name)]
    name = "&".join(dict.fromkeys(numbers or (trip.name or trip.route.names[0] for trip in trips)))[:_ROOM].rstrip()
    name = name.replace("+", "&")  # which parts the portions in a timetable
    return name if numbers and not twins[0].run.is_repeated else f"{name} {_hours(clock)}"


def _hours(clock: int) -> str:
    return format_duration(clock)[:-3]


def without_namesakes(calls: Sequence[TimetabledCall]) -> list[TimetabledCall]:
    """Trains of one name on one day get their time, then their place, and at last a count."""
    counted: Counter[object] = Counter()

    def count(call: TimetabledCall) -> str:
        counted[_key(call)] += 1
        return f" ({counted[_key(call)]})" * (counted[_key(call)] > 1)

    additions: tuple[Callable[[TimetabledCall], str], ...] = (
        lambda call: "" if ":" in call.train else f" {_hours(call.clock)}",
        lambda call: f" {'from' if call.arrives else 'to'} {call.places[0][:12].rstrip()}",
        count,
    )
    for addition in additions:
        counts = Counter(map(_key, calls))
        calls = [replace(call, train=call.train + addition(call)) if counts[_key(call)] > 1 else call for call in calls]
    return list(calls)


def _key(call: TimetabledCall) -> object:
    return call.train, call.arrives, call.day


class Distinctions:
    """The first of the modes keeps its names. Another's get the mode's name wherever they would be the same."""

    def __init__(self, calls: Iterable[TripCall]) -> None:
        self.services: defaultdict[str, set[str]] = defaultdict(set)  # the modes that have each
        self.platforms: defaultdict[str, set[str]] = defaultdict(set)
        self.stops: defaultdict[FeedStop, set[str]] = defaultdict(set)
        self.neighbours: defaultdict[str, dict[FeedStop, float | None]] = defaultdict(dict)  # with their bearings
        for call in calls:
            for name in call.run.trip.route.names:
                self.services[folded(name)].add(call.run.mode)
            self.platforms[_code(call)].add(call.run.mode)
            self.stops[call.halt.stop].add(call.run.mode)
            place = call.beyond()[0][0]
            self.neighbours[folded(place.name)].setdefault(place, call.bearing)

    def services_of(self, twins: Twins) -> tuple[str, ...]:
        mode, names = twins[0].run.mode, dict.fromkeys(name for call in twins for name in call.run.trip.route.names)
        return tuple(
            name if mode == _first(self.services[folded(name)]) else f"{name[:_ROOM]} ({mode})" for name in names
        )

    def platform_of(self, twins: Twins) -> str:
        """Two modes that call at the very same platform's stop do share its track."""
        for call in twins:
            if call.platform:
                mode = _first(self.stops[call.halt.stop]) if call.halt.stop.platform else call.run.mode
                is_first = mode == _first(self.platforms[_code(call)])
                return call.platform if is_first else listed_label(f"{mode} platform {call.platform}")
        return ""

    def places_of(self, twins: Twins) -> tuple[str, ...]:
        """Where two neighbours of one name lie different ways, each is first named with its id."""
        stops = [stop for call in twins for stop, _ in call.beyond()]
        names, namesakes = [stop.name for stop in stops], self.neighbours[folded(stops[0].name)]
        own, others = namesakes[stops[0]], (way for stop, way in namesakes.items() if not stop.is_at(stops[0]))
        if own is not None and any(way is not None and angle_between(own, way) > SAME_WAY for way in others):
            names.insert(0, listed_label(f"{names[0][:_ROOM]} ({stops[0].id})"))
        return tuple(dict.fromkeys(names))


def _code(call: TripCall) -> str:
    return folded(call.platform).lstrip("0")


def _first(modes: Iterable[str]) -> str:
    return min(modes, key=MODES.index)
