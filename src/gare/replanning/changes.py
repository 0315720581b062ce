"""What may befall a station once it has a plan, and the instance that results."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from gare.io.times import format_duration, format_time
from gare.model import Arrival, Departure, Disruption, Fixed, Instance, Kind, Outage
from gare.replanning.closures import Closure, with_closures
from gare.replanning.orders import Addition, PlatformOrder, TurnaroundOrder, with_additions, with_orders

Call = TypeVar("Call", Arrival, Departure)
Joints = dict[str, tuple[str, ...]]


@dataclass(frozen=True, slots=True)
class Delay:
    calls: tuple[str, ...]  # an arrival or a departure, or all the members of a joint
    due: int
    time: int
    line: int | None = None

    def __str__(self) -> str:
        return f"{'+'.join(self.calls)} delayed by {format_duration(self.time - self.due)} to {format_time(self.time)}"


@dataclass(frozen=True, slots=True)
class Cancellation:
    calls: tuple[str, ...]
    line: int | None = None

    def __str__(self) -> str:
        return f"{'+'.join(self.calls)} cancelled"


@dataclass(frozen=True, slots=True)
class Breakdown:
    """Units stay where they are during [begin, end). One that is moving finishes its move."""

    trains: tuple[str, ...]
    begin: int
    end: int
    line: int | None = None

    def __str__(self) -> str:
        return f"{'+'.join(self.trains)} out of service from {format_time(self.begin)} to {format_time(self.end)}"


Change = Delay | Cancellation | Closure | Breakdown | PlatformOrder | TurnaroundOrder | Addition


def strangers(instance: Instance, changes: Sequence[Change]) -> Iterator[Change]:
    """Those that name what the instance does not have."""
    added = {name for change in changes if isinstance(change, Addition) for name in change.members}
    calls, trains = {*instance.arrivals, *instance.departures, *added}, instance.trains | added
    for change in changes:
        if isinstance(change, Closure):
            fits = change.resource in instance.site.resources
        else:
            fits = trains.issuperset(change.trains) if isinstance(change, Breakdown) else calls.issuperset(change.calls)
        if not fits or (isinstance(change, PlatformOrder) and change.platform not in instance.site.resources):
            yield change


def timetable_after(changes: Sequence[Change]) -> tuple[dict[str, Delay], set[str]]:
    """The delay that stands for each call, and the calls that are cancelled. A later row stands over an earlier one."""
    delays: dict[str, Delay] = {}
    cancelled: set[str] = set()
    for change in changes:
        if isinstance(change, Cancellation):
            cancelled.update(change.calls)
        elif isinstance(change, Delay):
            delays |= dict.fromkeys(change.calls, change)
            if cancelled.issuperset(change.calls):  # it runs after all
                cancelled.difference_update(change.calls)
    return delays, cancelled


def with_changes(instance: Instance, changes: Sequence[Change]) -> Instance:
    """The instance after changes that fit it.

    What is cancelled leaves the instance, with its reuses and pins, so it costs nothing. An arrival that was
    linked to a cancelled departure has the values of its own row, as it would if that were not covered.
    """
    if not changes:
        return instance
    instance = with_additions(instance, (change for change in changes if isinstance(change, Addition)))
    instance = with_orders(instance, (each for each in changes if isinstance(each, PlatformOrder | TurnaroundOrder)))
    delays, cancelled = timetable_after(changes)
    times = {call: delay.time for call, delay in delays.items()}
    joint_arrivals = _joints_without(instance.joint_arrivals, cancelled)
    joint_departures = _joints_without(instance.joint_departures, cancelled)
    arrivals = (
        replace(arrival, linked_departure=None) if arrival.linked_departure in cancelled else arrival
        for arrival in _running(instance.arrivals, times, cancelled, joint_arrivals)
    )
    reuses = tuple(reuse for reuse in instance.reuses if cancelled.isdisjoint(reuse))
    turning = {call for reuse in reuses for call in reuse}
    pins = (pin for pin in instance.pins if pin.call in turning or pin.fixed in (Fixed.PLATFORM, Fixed.TIME))
    return replace(
        with_closures(instance, [change for change in changes if isinstance(change, Closure)]),
        arrivals={arrival.id: arrival for arrival in arrivals},
        departures={each.id: each for each in _running(instance.departures, times, cancelled, joint_departures)},
        joint_arrivals=joint_arrivals,
        joint_departures=joint_departures,
        reuses=reuses,
        pins=tuple(pin for pin in pins if pin.call not in cancelled),
        disruption=_disruption(instance, changes),
    )


def _disruption(instance: Instance, changes: Sequence[Change]) -> Disruption:
    """It has the rows that later ones have replaced too, since the day may have run by them for a while."""
    calls: dict[str, Arrival | Departure] = {**instance.arrivals, **instance.departures}
    earlier = instance.disruption or Disruption(instance.horizon_end)
    instants, strikes, groups = [earlier.since], list(earlier.strikes), list(earlier.closed_groups)
    failures = {failure.name: failure for failure in earlier.failures}
    added = (*earlier.added, *(name for each in changes if isinstance(each, Addition) for name in each.members))
    for change in changes:
        if isinstance(change, Closure | Breakdown):
            own, detains = [change.begin], True
        else:
            own = [change.time] if isinstance(change, Delay | Addition) else []
            own += [] if isinstance(change, Addition) else [calls[call].time for call in change.calls]
            detains = instance.parameters.max_hold > 0 or not all(call in instance.arrivals for call in change.calls)
        instants += own
        strikes += own if detains or isinstance(change, PlatformOrder) else []
        if isinstance(change, Breakdown):
            failures |= {train: Outage(train, change.begin, change.end) for train in change.trains}
        elif isinstance(change, Closure) and instance.site.resources[change.resource].kind is Kind.TRACK_GROUP:
            groups.append(Outage(change.resource, change.begin, change.end))
    return Disruption(min(instants), tuple(sorted(set(strikes))), tuple(groups), tuple(failures.values()), added)


def _joints_without(joints: Mapping[str, tuple[str, ...]], cancelled: Container[str]) -> Joints:
    """A joint that is cut down to one member is a joint no more."""
    left = {joint: tuple(call for call in members if call not in cancelled) for joint, members in joints.items()}
    return {joint: members for joint, members in left.items() if len(members) > 1 or members == joints[joint]}


def _running(
    calls: Mapping[str, Call], times: Mapping[str, int], cancelled: Container[str], joints: Joints
) -> Iterator[Call]:
    for call in calls.values():
        if call.id in times:
            call = replace(call, time=times[call.id])
        if call.joint and call.joint not in joints:
            call = replace(call, joint=None)
        if call.id not in cancelled:
            yield call
