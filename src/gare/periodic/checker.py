"""Is a timetable valid? One function a rule; numbers in brackets are those of the paper's Table 1."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from heapq import heappop, heappush
from itertools import accumulate, islice, pairwise
from operator import attrgetter
from typing import NamedTuple

from gare.io.times import format_duration as clock
from gare.io.times import format_period
from gare.model import DAY
from gare.periodic.model import Direction, Line, SectionClosure, Timetable, Train

MAX_A_RULE = 10_000  # violations listed


class PeriodicViolation(NamedTuple):
    rule: str
    message: str
    trains: tuple[str, ...] = ()
    resource: str | None = None
    time: int | None = None
    line: int | None = None
    days: tuple[int, ...] = ()  # for each train, how many days later than written it runs


@dataclass(frozen=True)
class PeriodicVerdict:
    objective: int  # total journey time, in seconds
    violations: tuple[PeriodicViolation, ...]
    warnings: tuple[str, ...] = ()  # the timetable's assumptions

    @property
    def feasible(self) -> bool:
        return not self.violations


class Presence(NamedTuple):
    """A train on a section or at a location."""

    start: int
    end: int
    train: Train
    resource: str
    line: int | None
    days: int = 0  # by which `start` and `end` are later than written
    echo: bool = (
        False  # it is there only for others to meet: what it breaks itself is told of the same use on another day
    )

    def later(self, days: int, echo: bool = False) -> "Presence":
        shift = days * DAY
        return self._replace(start=self.start + shift, end=self.end + shift, days=self.days + days, echo=echo)

    def clock(self, time: int) -> str:
        """The time on the day for which this train is written."""
        return clock(time - self.days * DAY)

    def name_of(self, other: "Presence") -> str:
        days = other.days - self.days
        far = f" of {abs(days)} days {'later' if days > 0 else 'before'}"
        return other.train.name + {0: "", -1: " of the day before", 1: " of the next day"}.get(days, far)

    def breaks(self, rule: str, message: str, *others: "Presence") -> PeriodicViolation:
        names, days = zip(*((use.train.name, use.days - self.days) for use in (self, *others)), strict=True)
        time = self.start - self.days * DAY
        return PeriodicViolation(rule, f"{self.train.name} {message}", names, self.resource, time, self.line, days)


class LineTraffic:
    """The trains that run the whole line, seen from each train, location and section."""

    def __init__(self, line: Line, timetable: Timetable, repeats: bool = False) -> None:
        self.line, self.timetable, self.margins, self.repeats = line, timetable, timetable.margins, repeats
        self.trains = sorted(
            (train for train in timetable.trains if not any(path(line, train))), key=lambda train: train.start
        )
        self.stays = [self._in_order(self.stay(train, k) for train in self.trains) for k in range(len(line.locations))]
        self.runs = [self._in_order(self._runs(k)) for k in range(len(line.sections))]

    @cached_property
    def daily_stays(self) -> list[list[Presence]]:
        return [self._daily(stays, place.tracks) for stays, place in zip(self.stays, self.line.locations, strict=True)]

    @cached_property
    def daily_runs(self) -> list[list[Presence]]:
        return [self._daily(runs, 1) for runs in self.runs]

    def stay(self, train: Train, k: int) -> Presence:
        name = self.line.locations[k].name
        call = train.calls[name]
        return Presence(call.arrival, call.departure, train, name, call.line)

    def series(self, service: str, direction: Direction) -> list[Train]:
        return [train for train in self.trains if (train.service, train.direction) == (service, direction)]

    def period(self, service: str) -> int:
        """The commonest gap between the service's trains, or the nearest to it that the request allows."""
        low, high = self.timetable.requests[service].frequency
        gaps = Counter(
            train.start - ahead.start for way in Direction for ahead, train in pairwise(self.series(service, way))
        )
        return min(max(gaps.most_common(1)[0][0], low), high) if gaps else low

    def _runs(self, k: int) -> Iterator[Presence]:
        near, far, section = self.line.locations[k].name, self.line.locations[k + 1].name, self.line.between(k, k + 1)
        ends = {Direction.DOWN: (near, far), Direction.UP: (far, near)}
        for train in self.trains:
            start, end = ends[train.direction]
            last = train.calls[end]
            yield Presence(train.calls[start].departure, last.arrival, train, section, last.line)

    def _daily(self, uses: list[Presence], tracks: int) -> list[Presence]:
        """If the day repeats: what a place sees in 24 hours from its first train, after the echoes of earlier days."""
        if not (self.repeats and uses):
            return uses
        next_day, margin = uses[0].start + DAY, max(self.margins)
        today = [use if use.start < next_day else use.later((next_day - 1 - use.start) // DAY) for use in uses]
        seen, echoes = today.copy(), today
        # More echoes than this come only from trains that stand for so many days that the place is overfull already.
        while echoes and len(seen) <= 4 * len(uses) + tracks:
            echoes = [use.later(-1, echo=True) for use in echoes if use.end + margin >= next_day]
            seen += echoes
        return self._in_order(seen)

    @staticmethod
    def _in_order(uses: Iterable[Presence]) -> list[Presence]:
        return sorted(uses, key=attrgetter("start", "end"))


def check(line: Line, timetable: Timetable) -> PeriodicVerdict:
    """Check a timetable against the line, the traffic rules and the requests it carries."""
    return PeriodicVerdict(
        timetable.total_journey, violations_of(line, timetable, timetable.repeats), timetable.assumptions
    )


def violations_of(line: Line, timetable: Timetable, repeats: bool) -> tuple[PeriodicViolation, ...]:
    """Whether the day repeats is given, since the timetable may be only a part of the one that decides it."""
    violations = [violation for train in timetable.trains for violation in path(line, train)]
    traffic = LineTraffic(line, timetable, repeats)
    for rule in RULES:
        violations += islice(rule(traffic), MAX_A_RULE)
    return tuple(violations)


def path(line: Line, train: Train) -> Iterator[PeriodicViolation]:
    """A train is of a type that the line knows, and passes every location."""
    first_line = next(iter(train.calls.values())).line
    if train.type not in line.types:
        message = f"{train.name} is of type {train.type}, for which the line has no running times"
        yield PeriodicViolation("path", message, (train.name,), line=first_line)
    for name, call in train.calls.items():
        if name not in line.index:
            message = f"{train.name} calls at {name}, which is not on the line"
            yield PeriodicViolation("path", message, (train.name,), name, call.arrival, call.line)
    if missing := next((name for name in line.index if name not in train.calls), None):
        yield PeriodicViolation(
            "path", f"{train.name} has no time at {missing}", (train.name,), missing, line=first_line
        )


def running_time(traffic: LineTraffic) -> Iterator[PeriodicViolation]:
    """(3) A section takes its running time."""
    for k, runs in enumerate(traffic.runs):
        for run in runs:
            due = traffic.line.running_time(k, run.train.type, run.train.direction)
            if run.end - run.start != due:
                yield run.breaks("running time", f"runs {run.resource} in {run.end - run.start} s, not {due} s")


def stop(traffic: LineTraffic) -> Iterator[PeriodicViolation]:
    """(4) A train makes its commercial stops, and waits longer only at stations."""
    for k in traffic.line.inner:
        for stay in traffic.stays[k]:
            dwell, due = stay.end - stay.start, traffic.timetable.commercial_stops(stay.train).get(k, 0)
            if dwell < 0:
                yield stay.breaks("stop", f"leaves {stay.resource} {-dwell} s before it arrives")
            elif dwell < due:
                yield stay.breaks("stop", f"stops {dwell} s at {stay.resource}, where {due} s are asked")
            elif dwell > due and stay.train.service and traffic.line.is_halt(k):
                yield stay.breaks("stop", f"waits {dwell - due} s at {stay.resource}, which is a halt")


def crossing(traffic: LineTraffic) -> Iterator[PeriodicViolation]:
    """(6) Opposing trains are never on one single-track section together."""
    for k, runs in enumerate(traffic.daily_runs):
        if traffic.line.is_single(k):
            for run, other in _after_opposing(runs, by_end=True):
                if run.start < other.end:
                    message = f"enters the single track {run.resource} at {run.clock(run.start)}"
                    yield run.breaks(
                        "crossing", f"{message}; {run.name_of(other)} has it until {run.clock(other.end)}", other
                    )


def expedition(traffic: LineTraffic) -> Iterator[PeriodicViolation]:
    """(7) A train that waits for an opposing one to come off single track leaves the expedition time after it."""
    line, margin = traffic.line, traffic.margins.expedition

    def too_soon(stay: Presence, other: Presence, k: int) -> bool:
        if not 0 <= stay.end - other.start < margin:
            return False
        ahead = k if stay.train.direction is Direction.DOWN else k - 1
        return 0 <= ahead < len(line.sections) and line.is_single(ahead)

    for k, stays in enumerate(traffic.daily_stays):
        against = {way: [stay for stay in stays if stay.train.direction is not way] for way in Direction}
        arrivals = {way: [stay.start for stay in opposing] for way, opposing in against.items()}
        for stay in traffic.stays[k]:
            if traffic.repeats and (days := (stay.end - traffic.stays[k][0].start) // DAY):
                stay = stay.later(-days)  # so that it leaves within the 24 hours that are seen
            opposing = against[stay.train.direction]
            latest = bisect_right(arrivals[stay.train.direction], stay.end)
            if not latest or not too_soon(stay, other := opposing[latest - 1], k):
                continue
            # Of two that arrive in one instant, either may be the one that waits.
            waits = k not in line.inner or stay.start < other.start
            if waits or (stay.start == other.start and too_soon(other, stay, k)):
                message = f"leaves {stay.resource} {stay.end - other.start} s after {stay.name_of(other)} arrives"
                yield stay.breaks("expedition", f"{message}; expedition takes {margin} s", other)


def reception(traffic: LineTraffic) -> Iterator[PeriodicViolation]:
    """(8) Beside single track, opposing trains arrive the reception time apart; at a halt, after the other left."""
    line, margin = traffic.line, traffic.margins.reception
    for k in line.inner:
        halt = line.is_halt(k)
        if halt or line.is_single(k - 1) or line.is_single(k):
            for stay, other in _after_opposing(traffic.daily_stays[k], by_end=halt):
                gap = stay.start - (other.end if halt else other.start)
                if 0 <= gap < margin:
                    message = f"arrives at {stay.resource} {gap} s after {stay.name_of(other)}"
                    yield stay.breaks("reception", f"{message}; reception takes {margin} s", other)


def headway(traffic: LineTraffic) -> Iterator[PeriodicViolation]:
    """Trains of one direction enter and leave a section in one order, a headway apart."""
    margin = traffic.margins.headway
    for runs in traffic.daily_runs:
        for direction in Direction:
            for ahead, run in pairwise(run for run in runs if run.train.direction is direction):
                gap = min(run.start - ahead.start, run.end - ahead.end)
                if run.echo:
                    continue
                if gap < 0:
                    yield run.breaks("headway", f"overtakes {run.name_of(ahead)} on {run.resource}", ahead)
                elif gap < margin:
                    message = f"follows {run.name_of(ahead)} by {gap} s on {run.resource}; the headway is {margin} s"
                    yield run.breaks("headway", message, ahead)


def tracks(traffic: LineTraffic) -> Iterator[PeriodicViolation]:
    """Between the termini, a location holds no more trains than it has tracks."""
    for k in traffic.line.inner:
        stays, count = traffic.daily_stays[k], traffic.line.locations[k].tracks
        present: list[tuple[int, int]] = []
        for number, stay in enumerate(stays):
            while present and present[0][0] < stay.start:
                heappop(present)
            if len(present) >= count and not stay.echo:
                others = (stays[other] for _, other in present[:count])
                message = f"finds no free track at {stay.resource} at {stay.clock(stay.start)}"
                yield stay.breaks("tracks", message, *others)
            heappush(present, (stay.end, number))


def closure(traffic: LineTraffic) -> Iterator[PeriodicViolation]:
    """No train is on a section while it is closed. A day that repeats also runs on the day that a closure names."""
    for k, runs in enumerate(traffic.runs):
        here = [one for one in traffic.timetable.closures if one.first <= k < one.last and one.start < one.end]
        once = [(one.start, one.end, one) for one in here if one.once]
        daily = [
            (start := one.start % DAY + day, start + one.end - one.start, one)
            for one in here
            for day in ((-DAY, 0, DAY) if traffic.repeats or not one.once else ())
        ]
        for run, closed in (dict(_caught(runs, daily, True)) | dict(_caught(runs, once, False))).values():
            hours = f"{clock(closed.start)} to {clock(closed.end % DAY)} every day"
            if closed.once:
                as_written = run.start < closed.end and closed.start < run.end
                hours = format_period(closed.start, closed.end) + ("" if as_written else ", and the day repeats")
            yield run.breaks("closure", f"enters {run.resource} at {clock(run.start)}; it is closed {hours}")


def trains(traffic: LineTraffic) -> Iterator[PeriodicViolation]:
    """A service has the number and the type of trains asked for."""
    counts = Counter((train.service, train.direction) for train in traffic.timetable.trains)
    for service, request in traffic.timetable.requests.items():
        for direction, series in request.series.items():
            if (count := counts[service, direction]) != series.trains:
                yield PeriodicViolation(
                    "trains", f"service {service} has {count} {direction} trains, not {series.trains}"
                )
            for train in traffic.series(service, direction):
                if train.type != series.type:
                    yield _origin(traffic, train).breaks("trains", f"is of type {train.type}, not {series.type}")


def window(traffic: LineTraffic) -> Iterator[PeriodicViolation]:
    """The first train of a series leaves within its window."""
    for service, request in traffic.timetable.requests.items():
        for direction, series in request.series.items():
            low, high = series.window
            for first in traffic.series(service, direction)[:1]:
                if not low <= (origin := _origin(traffic, first)).end <= high:
                    yield origin.breaks("window", f"leaves at {clock(origin.end)}, not {clock(low)} to {clock(high)}")


def frequency(traffic: LineTraffic) -> Iterator[PeriodicViolation]:
    """(2) A service has one period, within its range: a train leaves each location a period after the one before."""
    for service in traffic.timetable.requests:
        pairs = [pair for direction in Direction for pair in pairwise(traffic.series(service, direction))]
        period = traffic.period(service)
        for ahead, train in pairs:
            for k in traffic.line.path(train.direction)[:-1]:
                name = traffic.line.locations[k].name
                before, call = ahead.calls[name], train.calls[name]
                if (gap := call.departure - before.departure) != period:
                    message = f"leaves {name} {gap} s after {ahead.name}; the period is {period} s"
                elif call.arrival <= before.departure:
                    message = f"reaches {name} before {ahead.name} of the same series has left"
                else:
                    continue
                yield traffic.stay(train, k).breaks("frequency", message, traffic.stay(ahead, k))
                break


def slack(traffic: LineTraffic) -> Iterator[PeriodicViolation]:
    """(5) A journey is no longer than the slack allows."""
    for service, request in traffic.timetable.requests.items():
        for direction in Direction:
            longest = request.longest_journey(traffic.line, direction)
            for train in traffic.series(service, direction):
                if train.journey > longest:
                    message = f"takes {clock(train.journey)}; the slack allows {clock(longest)}"
                    yield _origin(traffic, train).breaks("slack", message)


RULES = (
    running_time,
    stop,
    crossing,
    expedition,
    reception,
    headway,
    tracks,
    closure,
    trains,
    window,
    frequency,
    slack,
)


def _origin(traffic: LineTraffic, train: Train) -> Presence:
    return traffic.stay(train, traffic.line.path(train.direction)[0])


def _caught(
    runs: list[Presence], closed: list[tuple[int, int, SectionClosure]], by_time_of_day: bool
) -> Iterator[tuple[int, tuple[Presence, SectionClosure]]]:
    """By their numbers, the runs that overlap one of these closed hours, each with the closure that ends last."""
    closed.sort()
    longest = list(accumulate(closed, partial(max, key=lambda hours: hours[1])))
    for number, run in enumerate(runs if closed else ()):
        start = run.start % DAY if by_time_of_day else run.start
        begun = bisect_left(closed, (start + max(run.end - run.start, 1),))
        if begun and longest[begun - 1][1] > start:
            yield number, (run, longest[begun - 1][2])


def _after_opposing(uses: list[Presence], by_end: bool) -> Iterator[tuple[Presence, Presence]]:
    """Each use with the opposing one before it that started last or, `by_end`, that ends last."""
    last: dict[Direction, Presence] = {}
    opposite = {way: way.opposite for way in Direction}
    for use in uses:
        direction = use.train.direction
        if not use.echo and (other := last.get(opposite[direction])):
            yield use, other
        if not by_end or direction not in last or use.end > last[direction].end:
            last[direction] = use
