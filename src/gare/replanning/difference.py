"""What differs between two plans: train by train, in what is covered, and in cost."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from gare.checker import Verdict, check
from gare.checker.stays import PlannedStay, split_stays
from gare.model import Event, EventType, Instance, Kind, Plan

_OPERATIONS = (EventType.BEGIN_MAINTENANCE, EventType.BEGIN_JUNCTION, EventType.BEGIN_DISJUNCTION)


class PlatformCall(NamedTuple):
    """An arrival or a departure, and the stay on the platform during which it takes place."""

    id: str
    time: int
    platform: str
    begin: int
    end: int


class Wait(NamedTuple):
    resource: str
    begin: int
    end: int


class Outline(NamedTuple):
    """A train's schedule in short."""

    arrival: PlatformCall | None
    departure: PlatformCall | None
    stops: tuple[Wait, ...]  # every stay off a track group
    operations: tuple[tuple[str, str], ...]  # each one's event type and complement


class ChangedTrain(NamedTuple):
    train: str
    time: int  # of the first event that differs
    what: tuple[str, ...]  # such as ("departure", "platform"), or ("dropped",)
    before: Outline | None  # None where the plan leaves the train out
    after: Outline | None


class Covered(NamedTuple):
    departures: tuple[str, ...]
    trains: tuple[str, ...]


class KnockOn(NamedTuple):
    """A service that runs later than the old plan had it, and later than any delay of its own asks."""

    id: str  # of its joint, or its own
    expected: int  # the later of those two
    time: int

    @property
    def seconds(self) -> int:
        return self.time - self.expected


@dataclass(frozen=True, slots=True)
class Difference:
    trains: tuple[ChangedTrain, ...]  # in time order
    lost: Covered  # by the first plan only
    won: Covered  # by the second only
    cancelled: Covered  # by the first only, and no longer in the instance
    before: Verdict
    after: Verdict
    knock_on: tuple[KnockOn, ...] = ()  # in time order

    @property
    def knock_on_seconds(self) -> int:
        return sum(each.seconds for each in self.knock_on)


def diff(instance: Instance, old: Plan, new: Plan, *, old_instance: Instance | None = None) -> Difference:
    """Compare any two plans. If the old one was made before a change, `old_instance` is what it is judged on."""
    return difference_of(instance, old, new, check(old_instance or instance, old), check(instance, new))


def difference_of(instance: Instance, old: Plan, new: Plan, before: Verdict, after: Verdict) -> Difference:
    """The same, for a caller that has the verdicts."""
    existing = instance.trains
    changed = sorted(_changed_trains(instance, old, new, existing), key=lambda each: (each.time, each.train))
    was, now = _covered(old), _covered(new)
    gone = _without(was, now)
    cancelled = _without(gone, Covered(tuple(instance.departures), tuple(existing)))
    lost, won = _without(gone, cancelled), _without(now, was)
    return Difference(tuple(changed), lost, won, cancelled, before, after, _knock_on(instance, changed))


def _knock_on(instance: Instance, changed: list[ChangedTrain]) -> tuple[KnockOn, ...]:
    def times(outlines: Iterable[Outline | None]) -> dict[str, int]:
        return {call.id: call.time for each in outlines if each for call in (each.arrival, each.departure) if call}

    was, late = times(each.before for each in changed), {}
    for name, time in times(each.after for each in changed).items():
        if call := instance.arrivals.get(name) or instance.departures.get(name):
            if time > (expected := max(call.time, was.get(name, call.time))):
                late[call.joint or name, type(call)] = KnockOn(call.joint or name, expected, time)
    return tuple(sorted(late.values(), key=lambda each: (each.time, each.id)))


def _changed_trains(instance: Instance, old: Plan, new: Plan, existing: frozenset[str]) -> Iterator[ChangedTrain]:
    for train in {**old.schedules, **new.schedules}:
        was, now = old.schedules.get(train, ()), new.schedules.get(train, ())
        if (time := _first_difference(was, now)) is None:
            continue
        before, after = _outline(instance, was), _outline(instance, now)
        if before and after:
            what = tuple(_aspects(before, after, instance.parameters.max_hold > 0)) or ("path",)
        else:
            what = ("added" if after else "dropped" if train in existing else "cancelled",)
        yield ChangedTrain(train, time, what, before, after)


def _first_difference(old: Sequence[Event], new: Sequence[Event]) -> int | None:
    """An event's line in its file is no part of it."""
    for pair in () if old == new else zip_longest(old, new):
        if None in pair or pair[0][:-1] != pair[1][:-1]:
            return min(int(event.time) for event in pair if event)
    return None


def _outline(instance: Instance, schedule: Sequence[Event]) -> Outline | None:
    if not schedule:
        return None
    groups = {resource.id for resource in instance.site.resources.values() if resource.kind is Kind.TRACK_GROUP}
    stays = [stay for stay in split_stays(schedule) if stay.resource not in groups]
    return Outline(
        _call(stays, EventType.ARRIVAL),
        _call(stays, EventType.DEPARTURE),
        tuple(Wait(stay.resource, stay.begin, stay.end) for stay in stays),
        tuple((event.type, event.complement) for event in schedule if event.type in _OPERATIONS),
    )


def _call(stays: Sequence[PlannedStay], kind: EventType) -> PlatformCall | None:
    calls = (
        PlatformCall(event.complement, event.time, stay.resource, stay.begin, stay.end)
        for stay in stays
        for event in stay.events
        if event.type is kind
    )
    return next(calls, None)


def _aspects(before: Outline, after: Outline, holds: bool) -> Iterator[str]:
    """The ways in which two outlines differ, the gravest first."""
    if (before.departure and before.departure.id) != (after.departure and after.departure.id):
        yield "departure"
    calls = (before.arrival, after.arrival), (before.departure, after.departure)
    if any(was and now and was.platform != now.platform for was, now in calls):
        yield "platform"
    if holds and any(was and now and was.id == now.id and was.time != now.time for was, now in calls):
        yield "hold"
    if _parking(before) != _parking(after):
        yield "parking"
    if before.operations != after.operations:
        yield "operations"
    if [stop[1:] for stop in before.stops] != [stop[1:] for stop in after.stops]:
        yield "times"


def _parking(outline: Outline) -> list[str]:
    """Where the train stands, other than to arrive or to depart."""
    calls = {Wait(call.platform, call.begin, call.end) for call in (outline.arrival, outline.departure) if call}
    return [stop.resource for stop in outline.stops if stop not in calls]


def _covered(plan: Plan) -> Covered:
    departure = EventType.DEPARTURE
    events = sorted(event[:-1] for schedule in plan.schedules.values() for event in schedule if event.type is departure)
    trains = (train for train, schedule in plan.schedules.items() if schedule)
    return Covered(tuple(dict.fromkeys(complement for *_, complement in events)), tuple(trains))


def _without(these: Covered, those: Covered) -> Covered:
    departures, trains = set(those.departures), set(those.trains)
    return Covered(
        tuple(name for name in these.departures if name not in departures),
        tuple(name for name in these.trains if name not in trains),
    )
