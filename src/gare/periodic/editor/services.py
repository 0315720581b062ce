"""Making the requests follow the trains. A series has no gaps, so one that is broken goes on as another service."""

import math
from collections.abc import Iterator, Set
from dataclasses import replace
from fractions import Fraction
from itertools import count, groupby
from typing import NamedTuple

from gare.errors import InputError
from gare.periodic.checker import LineTraffic
from gare.periodic.io.timetable import MAX_SERVICES
from gare.periodic.model import MAX_SLACK, MAX_TRAINS, Direction, Line, Range, Request, Timetable, Train


class Part(NamedTuple):
    """Trains that follow one another in a series, the first of them `lag` seconds after that series began."""

    trains: list[Train]
    lag: int


def extended(line: Line, timetable: Timetable, train: Train) -> Timetable | None:
    """With this train at the end of its series, if that is where it runs."""
    traffic = LineTraffic(line, timetable)
    series = traffic.series(train.service, train.direction)
    if not _follows(series[-1], train, traffic.period(train.service)):
        return None
    return _divided(timetable, train.service, train.direction, [Part([*series, train], 0)])


def without(line: Line, timetable: Timetable, service: str, direction: Direction, names: Set[str]) -> Timetable:
    traffic = LineTraffic(line, timetable)
    series, period = traffic.series(service, direction), traffic.period(service)
    stretches = (list(trains) for gone, trains in groupby(series, lambda train: train.name in names) if not gone)
    return _divided(timetable, service, direction, [Part(one, series.index(one[0]) * period) for one in stretches])


def accepted(line: Line, timetable: Timetable, service: str) -> Timetable:
    """The service's request changed to fit its trains: their number, type, period, window and slack."""
    traffic, others = LineTraffic(line, timetable), timetable.requests.keys() - {service}
    parts = {way: list(_regular(traffic.series(service, way), traffic.period(service))) for way in Direction}
    for way in Direction:
        if service in timetable.requests:
            timetable = _divided(timetable, service, way, parts[way])
    if not timetable.trains:
        raise InputError("a timetable needs a train; add one first")
    traffic = LineTraffic(line, timetable)
    requests = {name: one if name in others else _fitted(traffic, name) for name, one in timetable.requests.items()}
    return replace(timetable, requests=requests)


def _follows(ahead: Train, train: Train, period: int) -> bool:
    alike = all(train.calls[name].departure - call.departure == period for name, call in ahead.calls.items())
    return alike and train.type == ahead.type


def _regular(series: list[Train], period: int) -> Iterator[Part]:
    first = 0
    for number in range(1, len(series) + 1):
        if number == len(series) or not _follows(series[number - 1], series[number], period):
            yield Part(series[first:number], first * period)
            first = number


def _divided(timetable: Timetable, service: str, direction: Direction, parts: list[Part]) -> Timetable:
    """One series replaced by its parts. The longest keeps the service, and each other gets one of its own."""
    request, requests = timetable.requests[service], dict(timetable.requests)
    longest, *others = sorted(parts, key=lambda part: -len(part.trains)) or [Part([], 0)]
    if len(longest.trains) > MAX_TRAINS:
        raise InputError(f"service {service} would be past the limit of {MAX_TRAINS:,} trains each way")
    requests[service] = _asking_for(request, direction, longest)
    trains = {train.name: train for train in longest.trains}
    free = (name for name in map(str, count(1)) if name not in timetable.requests)
    for part, name in zip(sorted(others, key=lambda part: part.lag), free, strict=False):
        requests[name] = _asking_for(_asking_for(request, direction, part), direction.opposite, Part([], 0))
        trains |= {train.name: replace(train, service=name) for train in part.trains}
    if not any(series.trains for series in requests[service].series.values()) and not any(
        (train.service, train.direction) == (service, direction.opposite) for train in timetable.trains
    ):
        del requests[service]
    if len(requests) > MAX_SERVICES:
        raise InputError(f"the timetable would be past the limit of {MAX_SERVICES} services")
    kept = {
        train.name: train
        for train in timetable.trains
        if train.name in trains or (train.service, train.direction) != (service, direction)
    }
    return replace(timetable, trains=tuple((kept | trains).values()), requests=requests)


def _asking_for(request: Request, direction: Direction, part: Part) -> Request:
    old = request.series[direction]
    new = replace(old, trains=len(part.trains), window=Range(old.window.low + part.lag, old.window.high + part.lag))
    return replace(request, series={**request.series, direction: new})


def _fitted(traffic: LineTraffic, service: str) -> Request:
    """The request of regular series, with its windows and its slack widened as far as they must be."""
    request = traffic.timetable.requests[service]
    for way in Direction:
        for first in traffic.series(service, way)[:1]:
            old = request.series[way]
            window = Range(min(old.window.low, first.start), max(old.window.high, first.start))
            request = replace(request, series={**request.series, way: replace(old, type=first.type, window=window)})
            if first.journey > request.longest_journey(traffic.line, way):
                tenths = math.ceil(Fraction(1000 * first.journey, request.least_journey(traffic.line, way))) - 1000
                request = replace(request, slack=min(Fraction(tenths, 10), Fraction(MAX_SLACK)))
    return request
