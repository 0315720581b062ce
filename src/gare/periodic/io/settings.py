"""A request as named settings: the same names and values on the command line, in the library and in a timetable."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import TypeVar

from gare.errors import Fault, InputError
from gare.io.faults import Faults, shown, suggestion
from gare.io.numbers import format_decimal, parse_whole
from gare.periodic.io import values
from gare.periodic.model import (
    MAX_CALLS,
    MAX_TRAINS,
    Direction,
    Line,
    Margins,
    PeriodicProblem,
    Range,
    Request,
    Series,
    Timetable,
)

T = TypeVar("T")

DEFAULT_TRAINS = 10
DEFAULT_FREQUENCY = Range(5400, 5400)
DEFAULT_SLACK = Fraction(20)
DEFAULT_START = 6 * 3600
MAX_CLOSURES = 1_000

_BY_DIRECTION = ("trains", "type", "window", "stop")
OF_REQUEST = ("frequency", "slack", *(name + way for name in _BY_DIRECTION for way in ("", "-down", "-up")))
OF_TIMETABLE = (*Margins._fields, "close")


class TypedSettings:
    """Settings as text, each with the place to blame. What cannot be read goes to `faults`."""

    def __init__(self, line: Line, known: tuple[str, ...], faults: Faults) -> None:
        self.line, self.known, self.faults = line, known, faults
        self._given: dict[str, list[tuple[str, Fault]]] = defaultdict(list)

    def add(self, name: str, value: str, place: Fault) -> None:
        if name in self.known:
            self._given[name].append((value, place))
        else:
            self._fault(place, f"unknown setting {shown(name)}{suggestion(name, self.known)}")

    def request(self, default_trains: int = DEFAULT_TRAINS) -> Request:
        frequency = self.one("frequency", values.parse_frequency, DEFAULT_FREQUENCY)
        parse_trains, parse_type = partial(parse_whole, high=MAX_TRAINS), partial(values.parse_type, self.line)
        trains = self._each_way("trains", parse_trains, default_trains)
        types = self._each_way("type", parse_type, self.line.types[0])
        windows = self._each_way("window", values.parse_window, Range(DEFAULT_START, DEFAULT_START + frequency.high))
        both_ways = self._stops("stop")
        series = {}
        for way in Direction:
            stops = {k: stop for k, stop in sorted((both_ways | self._stops(f"stop-{way}")).items()) if stop}
            series[way] = Series(trains[way], types[way], windows[way], stops)
        return Request(series, frequency, self.one("slack", values.parse_slack, DEFAULT_SLACK))

    def leaves_type_open(self, request: Request) -> bool:
        """Whether some of the request's trains have the line's default type only because none was named."""
        named = (self._given["type"] or self._given[f"type-{way}"] for way, one in request.series.items() if one.trains)
        return not all(named)

    def applied_to(self, timetable: Timetable) -> Timetable:
        """The timetable with these margins, and with these closures added."""
        margins = (self.one(name, values.parse_minutes, old) for name, old in timetable.margins._asdict().items())
        if len(self._given["close"]) + len(timetable.closures) > MAX_CLOSURES:
            self._fault(self._given.pop("close")[-1][1], f"there are more closures than the limit of {MAX_CLOSURES:,}")
        closures = (closure for closure, _ in self._all("close", partial(values.parse_closure, self.line)))
        return replace(
            timetable, margins=Margins(*margins), closures=tuple(dict.fromkeys((*timetable.closures, *closures)))
        )

    def one(self, name: str, parse: Callable[[str], T], default: T) -> T:
        given = list(self._all(name, parse))
        for value, place in given[1:]:
            if value != given[0][0]:
                self._fault(place, f"{name} is set twice, to different values")
        return given[0][0] if given else default

    def _each_way(self, name: str, parse: Callable[[str], T], default: T) -> dict[Direction, T]:
        both_ways = self.one(name, parse, default)
        return {way: self.one(f"{name}-{way}", parse, both_ways) for way in Direction}

    def _stops(self, name: str) -> dict[int, int]:
        stops: dict[int | None, int] = {}
        for (k, seconds), place in self._all(name, partial(values.parse_stop, self.line)):
            if stops.setdefault(k, seconds) != seconds:
                self._fault(place, "this stop is set twice, to different values")
        return {k: stops[k] if k in stops else stops[None] for k in self.line.inner if k in stops or None in stops}

    def _all(self, name: str, parse: Callable[[str], T]) -> Iterator[tuple[T, Fault]]:
        for text, place in self._given[name]:
            try:
                yield parse(text.strip()), place
            except ValueError as error:
                self._fault(place, str(error))

    def _fault(self, place: Fault, cause: str) -> None:
        self.faults.add(place._replace(cause=cause))


def make_problem(line: Line, existing: Timetable | None = None, **options: object) -> PeriodicProblem:
    """A problem from the command line's options: `make_problem(line, trains=75, frequency="60..90", stop=["A=2"])`."""
    settings = TypedSettings(line, OF_REQUEST + OF_TIMETABLE, Faults())
    for keyword, given in options.items():
        name = keyword.replace("_", "-")
        for value in given if isinstance(given, list | tuple) else [given]:
            if value is not None:
                settings.add(name, str(value), Fault("", column=f"--{name}"))
    request = settings.request(DEFAULT_TRAINS if existing is None else 1)
    timetable = settings.applied_to(existing or Timetable())
    settings.faults.raise_any()
    trains = sum(series.trains for series in request.series.values())
    if not trains:
        raise InputError("the request has no trains")
    if (trains + len(timetable.trains)) * len(line.locations) > MAX_CALLS:
        raise InputError(f"trains times locations is past the limit of {MAX_CALLS:,}")
    if settings.leaves_type_open(request):
        timetable = with_type_assumed(line, timetable, "choose with --type")
    return PeriodicProblem(line, request, timetable)


def with_type_assumed(line: Line, timetable: Timetable, remedy: str) -> Timetable:
    """Note that the default type was taken, if the line has others."""
    taken, *others = line.types
    if not others:
        return timetable
    note = f"no train type is given, so {taken} was taken; the line also has {', '.join(others)}: {remedy}"
    return replace(timetable, assumptions=(*timetable.assumptions, note))


def request_settings(line: Line, request: Request) -> Iterator[tuple[str, str]]:
    """Every setting of a request, defaults included."""
    yield "frequency", values.format_frequency(request.frequency)
    yield "slack", format_decimal(request.slack)
    for way, series in request.series.items():
        yield f"trains-{way}", str(series.trains)
        yield f"type-{way}", series.type
        yield f"window-{way}", values.format_window(series.window)
        for k, seconds in series.stops.items():
            yield f"stop-{way}", f"{line.locations[k].name}={values.format_minutes(seconds)}"


def timetable_settings(line: Line, timetable: Timetable) -> Iterator[tuple[str, str]]:
    for name, seconds in timetable.margins._asdict().items():
        yield name, values.format_minutes(seconds)
    for closure in timetable.closures:
        yield "close", values.format_closure(line, closure)
