"""What each train could do if it had the network to itself: the bounds that every method starts from."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from statistics import median_low

from gare.dispatch.model import DelayCost, DispatchProblem, Operation
from gare.dispatch.validation import horizon

Costs = dict[int, list[DelayCost]]  # a train's, by operation
TimeWindows = dict[int, tuple[int, int]]  # the earliest and latest start of the operations that a train may take


def _costs_by_train(problem: DispatchProblem) -> list[Costs]:
    costs: list[Costs] = [defaultdict(list) for _ in problem.trains]
    for cost in problem.objective:
        if cost.coeff or cost.increment:
            costs[cost.train][cost.operation].append(cost)
    return [dict(each) for each in costs]


def cost_at(costs: Sequence[DelayCost], time: int) -> int:
    return sum(cost.coeff * (time - cost.threshold) + cost.increment for cost in costs if time >= cost.threshold)


def _latest_within(costs: Sequence[DelayCost], budget: int, latest: int) -> int:
    """A time after which one of the costs alone passes the budget, or `latest` if that comes first."""
    for cost in costs:
        if cost.increment > budget:
            latest = min(latest, cost.threshold - 1)
        elif cost.coeff:
            latest = min(latest, cost.threshold + (budget - cost.increment) // cost.coeff)
    return latest


@dataclass(frozen=True)
class Alone:
    """`earliest` has the operations that the train can reach within their upper bounds."""

    earliest: dict[int, int]
    floor: int  # no path costs less
    entry: int  # when it first needs a resource
    journey: int  # and how long from then until it exits
    feasible: bool

    @classmethod
    def of(cls, train: Sequence[Operation], costs: Costs) -> "Alone":
        earliest: dict[int, int] = {}
        ready = [0, *[math.inf] * (len(train) - 1)]
        spent = list(ready)
        for number, operation in enumerate(train):
            start = max(ready[number], operation.start_lb)
            if start == math.inf or (operation.start_ub is not None and start > operation.start_ub):
                continue
            earliest[number] = int(start)
            if number in costs:
                spent[number] += cost_at(costs[number], int(start))
            for successor in operation.successors:
                ready[successor] = min(ready[successor], start + operation.min_duration)
                spent[successor] = min(spent[successor], spent[number])
        last = len(train) - 1
        if last not in earliest:
            return cls(earliest, 0, 0, 0, feasible=False)
        entry = min((time for number, time in earliest.items() if train[number].resources), default=earliest[last])
        return cls(earliest, int(spent[last]), entry, max(0, earliest[last] - entry), feasible=True)


def _section(problem: DispatchProblem) -> int:
    """The median of the operations' durations, each weighed by itself, plus the usual release time."""
    operations = [operation for train in problem.trains for operation in train if operation.resources]
    if not operations:
        return 1
    durations = sorted(operation.min_duration for operation in operations)
    totals = list(accumulate(durations))
    release = median_low(operation.resources[0].release_time for operation in operations)
    return max(1, durations[bisect_left(totals, totals[-1] // 2)] + release)


class Bounds:
    """A problem, with each train's costs and what it could do alone.

    Two times give its scale: a `journey` from entry to exit, and a `section`, for which one train bars another.
    """

    def __init__(self, problem: DispatchProblem) -> None:
        self.problem = problem
        self.costs = _costs_by_train(problem)
        self.alone = [Alone.of(train, costs) for train, costs in zip(problem.trains, self.costs, strict=True)]
        self.floor = sum(alone.floor for alone in self.alone)
        self.journey = max(1, sum(alone.journey for alone in self.alone) // max(1, len(self.alone)))
        self.section = _section(problem)
        self.horizon = horizon(problem)

    def windows(self, train: int, ceiling: int | None) -> TimeWindows:
        """Where the train must be in a solution that costs at most `ceiling`, with its events as early as can be."""
        operations, alone = self.problem.trains[train], self.alone[train]
        windows: TimeWindows = {}
        for number, earliest in reversed(alone.earliest.items()):
            operation = operations[number]
            latest = self.horizon
            if operation.successors:
                ends = [windows[successor][1] for successor in operation.successors if successor in windows]
                latest = max(ends, default=-1) - operation.min_duration
            if operation.start_ub is not None:
                latest = min(latest, operation.start_ub)
            if ceiling is not None and number in self.costs[train]:
                latest = _latest_within(self.costs[train][number], ceiling - self.floor + alone.floor, latest)
            if earliest <= latest:
                windows[number] = (earliest, latest)
        return windows
