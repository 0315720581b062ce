"""DISPLIB's rules, one function each, and its objective. Written to be read; it shares nothing with the solver."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from gare.dispatch.model import DispatchProblem, OperationStart, Solution
from gare.dispatch.validation import validate, validate_solution


class DispatchViolation(NamedTuple):
    """`event` is a position in the solution's list, from 0."""

    rule: str
    message: str
    trains: tuple[int, ...] = ()
    resource: str | None = None
    time: int | None = None
    event: int | None = None


class TrainDelay(NamedTuple):
    """`delay` is the most by which one of the train's operations starts after its threshold."""

    train: int
    delay: int
    cost: int


@dataclass(frozen=True)
class DispatchVerdict:
    """`objective` is worked out from the events; it is None if they break a rule."""

    violations: tuple[DispatchViolation, ...]
    objective: int | None
    delays: tuple[TrainDelay, ...]

    @property
    def feasible(self) -> bool:
        return not self.violations


def check(problem: DispatchProblem, solution: Solution) -> DispatchVerdict:
    """Every rule that the solution breaks, or else its cost. The value that the solution states plays no part."""
    validate(problem)
    validate_solution(solution)
    return check_valid(problem, solution)


def check_valid(problem: DispatchProblem, solution: Solution) -> DispatchVerdict:
    """The same for what was read or solved, which needs no validating."""
    events = solution.events
    violations = list(_known_operations(problem, events))
    if not violations:
        for rule in (_time_order, _start_bounds, _paths, _durations, _exclusive_resources):
            violations += rule(problem, events)
    if violations:
        return DispatchVerdict(tuple(violations), None, ())
    delays = _delays(problem, events)
    return DispatchVerdict((), sum(delay.cost for delay in delays), delays)


def _broken(rule: str, position: int, event: OperationStart, what: str) -> DispatchViolation:
    message = f"train {event.train} starts operation {event.operation} at {event.time}, {what}"
    return DispatchViolation(rule, message, (event.train,), None, event.time, position)


def _runs(problem: DispatchProblem, events: tuple[OperationStart, ...]) -> list[list[tuple[int, OperationStart]]]:
    """Each train's events, with their positions."""
    runs: list[list[tuple[int, OperationStart]]] = [[] for _ in problem.trains]
    for position, event in enumerate(events):
        runs[event.train].append((position, event))
    return runs


def _known_operations(problem: DispatchProblem, events: tuple[OperationStart, ...]) -> Iterator[DispatchViolation]:
    for position, event in enumerate(events):
        if not 0 <= event.train < len(problem.trains):
            yield _broken("unknown", position, event, "but there is no such train")
        elif not 0 <= event.operation < len(problem.trains[event.train]):
            yield _broken("unknown", position, event, "but it has no such operation")


def _time_order(_: DispatchProblem, events: tuple[OperationStart, ...]) -> Iterator[DispatchViolation]:
    for position, (before, event) in enumerate(pairwise(events), 1):
        if event.time < before.time:
            yield _broken("order", position, event, f"but is listed after an event at {before.time}")


def _start_bounds(problem: DispatchProblem, events: tuple[OperationStart, ...]) -> Iterator[DispatchViolation]:
    for position, event in enumerate(events):
        operation = problem.trains[event.train][event.operation]
        if event.time < operation.start_lb:
            yield _broken("start_lb", position, event, f"before its earliest start, {operation.start_lb}")
        if operation.start_ub is not None and event.time > operation.start_ub:
            yield _broken("start_ub", position, event, f"after its latest start, {operation.start_ub}")


def _paths(problem: DispatchProblem, events: tuple[OperationStart, ...]) -> Iterator[DispatchViolation]:
    """A train goes from its first operation to its last, from successor to successor."""
    for train, run in enumerate(_runs(problem, events)):
        if not run:
            yield DispatchViolation("path", f"train {train} has no events", (train,))
            continue
        operations = problem.trains[train]
        if run[0][1].operation != 0:
            yield _broken("path", *run[0], "but must begin with operation 0")
        for (_, before), (position, event) in pairwise(run):
            if event.operation not in operations[before.operation].successors:
                yield _broken("path", position, event, f"which is no successor of operation {before.operation}")
        if run[-1][1].operation != len(operations) - 1:
            yield _broken("path", *run[-1], f"and never reaches its last operation, {len(operations) - 1}")


def _durations(problem: DispatchProblem, events: tuple[OperationStart, ...]) -> Iterator[DispatchViolation]:
    for run in _runs(problem, events):
        for (_, before), (position, event) in pairwise(run):
            end = before.time + problem.trains[before.train][before.operation].min_duration
            if event.time < end:
                yield _broken("min_duration", position, event, f"but operation {before.operation} lasts until {end}")


def _exclusive_resources(problem: DispatchProblem, events: tuple[OperationStart, ...]) -> Iterator[DispatchViolation]:
    """A train takes a resource after the holder's operation has ended, in the list's order, and been released.

    A clash is reported against the train that took the resource last, and the one that releases it last.
    """
    current: dict[int, int] = {}
    holders: dict[str, dict[int, None]] = defaultdict(dict)
    released: dict[str, tuple[int, int]] = {}  # when, and by which train
    for position, event in enumerate(events):
        operations = problem.trains[event.train]
        if event.train in current:
            for name, release_time in operations[current[event.train]].resources:
                holders[name].pop(event.train, None)
                free = (event.time + release_time, event.train)
                released[name] = max(released.get(name, free), free)
        current[event.train] = event.operation

        for name in dict.fromkeys(use.resource for use in operations[event.operation].resources):
            free_at, releaser = released.get(name, (event.time, event.train))
            if holders[name]:
                holder = next(reversed(holders[name]))
                yield _clash("resource", position, event, name, holder, f"while train {holder} holds it")
            elif releaser != event.train and event.time < free_at:
                yield _clash("release_time", position, event, name, releaser, f"which is not released until {free_at}")
            holders[name][event.train] = None


def _clash(rule: str, position: int, event: OperationStart, resource: str, other: int, what: str) -> DispatchViolation:
    message = f"train {event.train} takes {resource!r} at {event.time}, {what}"
    return DispatchViolation(rule, message, (event.train, other), resource, event.time, position)


def _delays(problem: DispatchProblem, events: tuple[OperationStart, ...]) -> tuple[TrainDelay, ...]:
    starts = {(event.train, event.operation): event.time for event in events}
    delays = [0] * len(problem.trains)
    costs = [0] * len(problem.trains)
    for cost in problem.objective:
        start = starts.get((cost.train, cost.operation))
        if start is not None and start >= cost.threshold:
            costs[cost.train] += cost.coeff * (start - cost.threshold) + cost.increment
            # A flat price from time 0 on is the price of a route, not a time to be kept.
            if cost.coeff or cost.threshold > 0:
                delays[cost.train] = max(delays[cost.train], start - cost.threshold)
    return tuple(TrainDelay(train, delays[train], costs[train]) for train in range(len(problem.trains)))
