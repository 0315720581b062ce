"""Which trains of a plan each change hits. Others may yet have to move, to make room for those."""

from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from typing import NamedTuple

from intervaltree import Interval, IntervalTree

from gare.checker.stays import split_stays
from gare.model import Instance, Kind, Plan
from gare.replanning.changes import Breakdown, Cancellation, Change, Delay, timetable_after
from gare.replanning.closures import Closure
from gare.replanning.hops import MadeCall, calls_made, hops_of
from gare.replanning.orders import Addition, PlatformOrder, TurnaroundOrder


class Hit(NamedTuple):
    change: Change
    trains: tuple[str, ...]  # in the order in which they meet it


def find_hits(instance: Instance, plan: Plan, changes: Sequence[Change]) -> list[Hit]:
    """`instance` is the changed one. A train whose schedule already allows for a change is not hit by it."""
    stays = _stays_on({change.resource for change in changes if isinstance(change, Closure)}, plan)
    made, hits = calls_made(plan), []
    delays, cancelled = timetable_after(changes)
    for change in changes:
        if isinstance(change, Closure):
            trains = [stay.data for stay in sorted(_stays_hit(instance, change, stays[change.resource]))]
        elif isinstance(change, Breakdown):
            trains = [train for train in change.trains if _moves_during(instance, plan, train, change)]
        elif isinstance(change, Cancellation):
            trains = [made[call].train for call in change.calls if call in made and call in cancelled]
        elif isinstance(change, Addition) or (isinstance(change, Delay) and _is_replaced(change, delays, cancelled)):
            trains = []
        else:
            trains = _out_of_step(instance, change, made)
        hits.append(Hit(change, tuple(dict.fromkeys(trains))))
    return hits


def _is_replaced(delay: Delay, delays: Mapping[str, Delay], cancelled: set[str]) -> bool:
    return delays[delay.calls[0]] is not delay or cancelled.issuperset(delay.calls)


def _moves_during(instance: Instance, plan: Plan, train: str, failure: Breakdown) -> bool:
    hops = hops_of(instance.site, plan.schedules.get(train, ()))
    return any(failure.begin <= hop.set_off < failure.end for hop in hops)


def _out_of_step(
    instance: Instance, change: Delay | PlatformOrder | TurnaroundOrder, made: Mapping[str, MadeCall]
) -> list[str]:
    """The trains that make its calls otherwise than it says."""
    if isinstance(change, TurnaroundOrder):
        pairs = ([made[call].train for call in pair if call in made] for pair in change.pairs)
        return [train for pair in pairs if len(pair) < 2 or pair[0] != pair[1] for train in pair]
    calls = [made[call] for call in change.calls if call in made]
    if isinstance(change, PlatformOrder):
        return [train for train, event in calls if event.resource != change.platform]
    latest = change.time + instance.longest_hold(change.time)
    return [train for train, event in calls if not change.time <= event.time <= latest]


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
