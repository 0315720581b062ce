"""Which trains of a plan each change hits. Others may yet have to move, to make room for those."""

import math
from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from typing import NamedTuple

from intervaltree import Interval, IntervalTree

from gare.checker.stays import split_stays
from gare.model import EventType, Instance, Kind, Plan
from gare.replanning.changes import Change
from gare.replanning.closures import Closure


class Hit(NamedTuple):
    change: Change
    trains: tuple[str, ...]  # in the order in which they meet it


def find_hits(instance: Instance, plan: Plan, changes: Sequence[Change]) -> list[Hit]:
    """`instance` is the changed one. A train whose schedule already allows for a change is not hit by it."""
    stays = _stays_on({change.resource for change in changes if isinstance(change, Closure)}, plan)
    out_of_step = _out_of_step(instance, plan)
    hits = []
    for change in changes:
        if isinstance(change, Closure):
            trains = [stay.data for stay in sorted(_stays_hit(instance, change, stays[change.resource]))]
        else:
            trains = [train for call in change.calls for train in out_of_step.get(call, ())]
        hits.append(Hit(change, tuple(dict.fromkeys(trains))))
    return hits


def _stays_on(resources: Container[str], plan: Plan) -> Mapping[str, IntervalTree]:
    """By resource. Each interval's data is its train."""
    trees: dict[str, IntervalTree] = defaultdict(IntervalTree)
    for train, schedule in plan.schedules.items():
        for stay in split_stays(schedule):
            if stay.resource in resources and stay.begin < stay.end:
                trees[stay.resource].addi(stay.begin, stay.end, train)
    return trees


def _stays_hit(instance: Instance, closure: Closure, stays: IntervalTree) -> set[Interval]:
    """In a yard, only the trains that are there while it is too full."""
    during: set[Interval] = stays.overlap(closure.begin, closure.end)
    resource = instance.site.resources[closure.resource]
    if resource.kind is not Kind.YARD:
        return during
    taken = IntervalTree(
        Interval(use.begin, use.end, use.trains) for use in instance.imposed_stays if use.resource == resource.id
    )
    hit = set()
    for instant in {max(closure.begin, each.begin) for each in during | taken.overlap(closure.begin, closure.end)}:
        present = stays.at(instant)
        if len(present) + sum(use.data for use in taken.at(instant)) > (resource.capacity or 0):
            hit |= present
    return hit


def _out_of_step(instance: Instance, plan: Plan) -> dict[str, list[str]]:
    """By arrival or departure, the trains that make it when it is not due, or though it is no more."""
    due = {call.id: call.time for calls in (instance.arrivals, instance.departures) for call in calls.values()}
    calls = (EventType.ARRIVAL, EventType.DEPARTURE)
    most, trains = instance.parameters.max_hold, defaultdict(list)
    for train, schedule in plan.schedules.items():
        for event in schedule:
            if event.type in calls and not 0 <= event.time - due.get(event.complement, math.inf) <= most:
                trains[event.complement].append(train)
    return trains
