"""What may befall a station once it has a plan, and the instance that results."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from gare.io.times import format_duration, format_time
from gare.model import Arrival, Departure, Fixed, Instance
from gare.replanning.closures import Closure, with_closures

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


Change = Delay | Cancellation | Closure


def fits(instance: Instance, change: Change) -> bool:
    """Whether the instance has all that the change names."""
    if isinstance(change, Closure):
        return change.resource in instance.site.resources
    return all(call in instance.arrivals or call in instance.departures for call in change.calls)


def with_changes(instance: Instance, changes: Sequence[Change]) -> Instance:
    """The instance after changes that fit it.

    What is cancelled leaves the instance, with its reuses and pins, so it costs nothing. An arrival that was
    linked to a cancelled departure has the values of its own row, as it would if that were not covered.
    """
    times = {call: change.time for change in changes if isinstance(change, Delay) for call in change.calls}
    cancelled = {call for change in changes if isinstance(change, Cancellation) for call in change.calls}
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
    )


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
