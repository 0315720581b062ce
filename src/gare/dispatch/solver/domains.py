"""The constraint model of the paper's heuristic: the tasks' routes, time windows and orders, with propagation.

Earliest starts are in ticks: a time, and below it a depth within the instant. A wait of length zero adds one tick, so
a swap is a cycle of positive length, like any deadlock.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from gare.dispatch.model import Operation, OperationStart, Solution
from gare.dispatch.solver.bounds import Bounds, cost_at

NEVER = 1 << 80


class Failure(Exception):
    """The decisions so far leave no solution."""


class Domains:
    """Tasks are the operations, numbered across the trains. `undo` goes back to an earlier length of `trail`."""

    def __init__(self, bounds: Bounds) -> None:
        self.bounds = bounds
        self.tasks: list[range] = []  # of each train
        self.train: list[int] = []
        self.nexts: list[tuple[int, ...]] = []
        operations: list[Operation] = []
        for train, steps in enumerate(bounds.problem.trains):
            first = len(operations)
            self.tasks.append(range(first, first + len(steps)))
            self.train += [train] * len(steps)
            self.nexts += [tuple(sorted({first + each for each in step.successors})) for step in steps]
            operations += steps
        self.previous: list[tuple[int, ...]] = [() for _ in operations]
        for task, nexts in enumerate(self.nexts):
            for each in nexts:
                self.previous[each] += (task,)
        self.duration = [operation.min_duration for operation in operations]
        self.releases = [dict(sorted(operation.resources)) for operation in operations]
        self.costs = {self.tasks[t][n]: costs for t, each in enumerate(bounds.costs) for n, costs in each.items()}

        self.tick = 2 * len(operations) + 2
        self.earliest = [operation.start_lb * self.tick for operation in operations]
        self.latest = [bounds.horizon] * len(operations)
        self.chance = [1.0] * len(operations)  # of being on the path, if the train forks at random; 0 when ruled out
        self.sure = [False] * len(operations)  # on every path that is left
        self.followers: list[tuple[tuple[int, int], ...]] = [() for _ in operations]  # each with its gap
        self.leaders: list[tuple[tuple[int, int], ...]] = [() for _ in operations]

        self.trail: list[tuple[list[Any], int, Any]] = []
        self.touched = set(range(len(operations)))  # changed since the reader last cleared it
        self._forward: set[int] = set()
        self._backward: set[int] = set()
        self._doomed: set[int] = set()

    def after(self, ticks: int, gap: int) -> int:
        return (ticks // self.tick + gap) * self.tick if gap else ticks + 1

    def end(self, task: int) -> int:
        """The earliest end, in ticks."""
        nexts = self.nexts[task]
        if not nexts:
            return NEVER
        soonest = self.earliest[nexts[0]] if len(nexts) == 1 else min(self.earliest[each] for each in nexts)
        return max(soonest, self.after(self.earliest[task], self.duration[task]))

    def gap(self, first: int, second: int) -> int:
        return max(release for name, release in self.releases[first].items() if name in self.releases[second])

    def slack(self, first: int, second: int) -> int:
        """The margin that is left if `first` goes before `second`; negative if it cannot."""
        return self.latest[second] - self.end(first) // self.tick - self.gap(first, second)

    def least_cost(self) -> int:
        sure = (task for task in self.costs if self.sure[task])
        return sum(cost_at(self.costs[task], self.earliest[task] // self.tick) for task in sure)

    def solution(self) -> Solution:
        """The earliest schedule, once every route is fixed."""
        starts = sorted((self.earliest[task], task) for task, sure in enumerate(self.sure) if sure)
        events = (
            OperationStart(at // self.tick, self.train[task], task - self.tasks[self.train[task]][0])
            for at, task in starts
        )
        return Solution(tuple(events), self.least_cost())

    def undo(self, length: int) -> None:
        while len(self.trail) > length:
            values, task, values[task] = self.trail.pop()
            self.touched.add(task)
        self._forward.clear()
        self._backward.clear()
        self._doomed.clear()

    def restrict(self, ceiling: int | None, allowance: int) -> bool:
        """Start from the windows of a cost ceiling, with no task later than `allowance`. True if that cut nothing."""
        uncut = True
        for train, tasks in enumerate(self.tasks):
            windows = self.bounds.windows(train, ceiling)
            for number, task in enumerate(tasks):
                earliest, latest = windows.get(number, (0, -1))
                uncut &= latest <= earliest + allowance
                self._set(self.latest, task, min(latest, earliest + allowance))
            self._reroute(train)
            self._forward.update(tasks)
            self._backward.update(tasks)
            self._doomed.update(tasks)
        return uncut

    def order(self, first: int, second: int) -> None:
        """Both tasks are sure, and `first` releases their resources before `second` starts."""
        if self.slack(first, second) < 0:
            raise Failure
        gap = self.gap(first, second)
        self._set(self.followers, first, (*self.followers[first], (second, gap)))
        self._set(self.leaders, second, (*self.leaders[second], (first, gap)))
        self._forward.add(second)
        self._backward.update((first, *self.nexts[first]))
        self._push_forward(origin=first)
        self.propagate()

    def forbid(self, task: int) -> None:
        self._rule_out(task)
        self._reroute(self.train[task])
        self.propagate()

    def require(self, task: int) -> None:
        """Operations are in topological order, so a path misses a task only by an arc that jumps over it."""
        for before in range(self.tasks[self.train[task]][0], task):
            self._cut(before, [each for each in self.nexts[before] if each > task])
        self._reroute(self.train[task])
        self.propagate()

    def propagate(self) -> None:
        while self._forward or self._backward:
            self._push_forward()
            self._pull_back()
            doomed = [task for task in sorted(self._doomed) if self.chance[task] and self._is_empty(task)]
            self._doomed.clear()
            for task in doomed:
                self._rule_out(task)
            for train in sorted({self.train[task] for task in doomed}):
                self._reroute(train)

    def _set(self, values: list[Any], task: int, value: Any) -> None:
        if values[task] != value:
            self.trail.append((values, task, values[task]))
            values[task] = value
            self.touched.add(task)

    def _is_empty(self, task: int) -> bool:
        return self.earliest[task] // self.tick > self.latest[task]

    def _narrowed(self, task: int) -> None:
        if self._is_empty(task):
            if self.sure[task]:
                raise Failure
            self._doomed.add(task)

    def _cut(self, task: int, nexts: Iterable[int]) -> None:
        for each in nexts:
            self._set(self.nexts, task, tuple(other for other in self.nexts[task] if other != each))
            self._set(self.previous, each, tuple(other for other in self.previous[each] if other != task))
            self._forward.update((each, *(follower for follower, _ in self.followers[task])))
            self._backward.update((task, each))

    def _rule_out(self, task: int) -> None:
        if self.sure[task]:
            raise Failure
        self._cut(task, self.nexts[task])
        for before in self.previous[task]:
            self._cut(before, [task])
        self._set(self.chance, task, 0.0)

    def _reroute(self, train: int) -> None:
        """Drop the train's dead ends, then see which tasks are sure and how likely the others are."""
        tasks = self.tasks[train]
        for task in tasks[1:]:
            if self.chance[task] and not self.previous[task]:
                self._rule_out(task)
        for task in reversed(tasks[:-1]):
            if self.chance[task] and not self.nexts[task]:
                self._rule_out(task)
        if not self.chance[tasks[0]]:
            raise Failure
        chances: dict[int, float] = defaultdict(float, {tasks[0]: 1.0})
        furthest = tasks[0]
        for task in tasks:
            if self.chance[task]:
                self._set(self.sure, task, furthest == task)
                self._set(self.chance, task, max(chances[task], 1e-9))
                for each in self.nexts[task]:
                    chances[each] += chances[task] / len(self.nexts[task])
                    furthest = max(furthest, each)

    def _push_forward(self, origin: int | None = None) -> None:
        """Raise earliest starts. If that moves the end of `origin`, whose new follower began it, it is a deadlock."""
        watched = None if origin is None else self.end(origin)
        queue = [(self.earliest[task], task) for task in self._forward]
        heapq.heapify(queue)
        hops = dict.fromkeys(self._forward, 0)
        while queue:
            task = heapq.heappop(queue)[1]
            self._forward.discard(task)
            ticks = min(
                (self.after(self.earliest[each], self.duration[each]) for each in self.previous[task]), default=0
            )
            for leader, gap in self.leaders[task]:
                ticks = max(ticks, self.after(self.end(leader), gap))
            if ticks <= self.earliest[task]:
                continue
            self._set(self.earliest, task, ticks)
            self._narrowed(task)
            if hops[task] > len(self.train) or (origin is not None and self.end(origin) != watched):
                raise Failure
            waiting = [follower for each in (task, *self.previous[task]) for follower, _ in self.followers[each]]
            for each in (*self.nexts[task], *waiting):
                if each not in self._forward:
                    self._forward.add(each)
                    hops[each] = hops[task] + 1
                    heapq.heappush(queue, (self.earliest[each], each))

    def _pull_back(self) -> None:
        """Lower latest starts: a task must leave time for its successors, and end its predecessor in time."""
        queue = [(-self.latest[task], -task) for task in self._backward]
        heapq.heapify(queue)
        while queue:
            task = -heapq.heappop(queue)[1]
            self._backward.discard(task)
            latest = max((self._latest_end(each) for each in self.previous[task]), default=NEVER)
            if self.nexts[task]:
                end = min(self._latest_end(task), max(self.latest[each] for each in self.nexts[task]))
                latest = min(latest, end - self.duration[task])
            if latest >= self.latest[task]:
                continue
            self._set(self.latest, task, latest)
            self._narrowed(task)
            leading = [each for leader, _ in self.leaders[task] for each in (leader, *self.nexts[leader])]
            for each in (*self.previous[task], *leading):
                if each not in self._backward:
                    self._backward.add(each)
                    heapq.heappush(queue, (-self.latest[each], -each))

    def _latest_end(self, task: int) -> int:
        return min((self.latest[follower] - gap for follower, gap in self.followers[task]), default=NEVER)
