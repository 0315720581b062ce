"""The exact model, for CP-SAT.

Times alone would let two trains swap resources in one instant. So every wait of length zero also orders the two
events' depths, and the events of an instant are listed by depth.
"""

import math
from collections import defaultdict
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from gare.dispatch.model import OperationStart, Solution
from gare.dispatch.solver.bounds import cost_at
from gare.dispatch.solver.scope import Scope, Task
from gare.runtime.cpsat import limit_search, new_solver, solve_until
from gare.runtime.deadline import Deadline

_EXACT_FLOATS = 2**53


class ScopeAnswer(NamedTuple):
    """`complete`: the scope holds nothing better than `solution`, or nothing at all if that is None."""

    solution: Solution | None = None
    complete: bool = False
    bound: int = 0


class _Moment(NamedTuple):
    time: cp_model.IntVar
    depth: cp_model.IntVar


class _Model:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.trains = scope.bounds.problem.trains
        self.model = cp_model.CpModel()
        self.depths = sum(map(len, scope.windows))
        self.taken: dict[Task, cp_model.IntVar] = {}
        self.start: dict[Task, _Moment] = {}
        self.end: dict[Task, _Moment] = {}  # a last operation has none
        self.costs: list[Any] = []

    def build(self, deadline: Deadline) -> bool:
        """False if time ran out."""
        for train in range(len(self.trains)):
            if deadline.expired():
                return False
            self._add_variables(train)
            self._add_path(train)
            self._add_costs(train)
        releases: dict[tuple[Task, Task], tuple[int, int]] = {}
        for pair in self.scope.clashes():
            one, other = sorted(pair, key=lambda claim: claim.task)
            first, second = releases.get((one.task, other.task), (0, 0))
            releases[one.task, other.task] = (max(first, one.release_time), max(second, other.release_time))
            if deadline.expired():
                return False
        for tasks, times in releases.items():
            self._add_disjunction(*tasks, *times)
            if deadline.expired():
                return False
        total = cp_model.LinearExpr.sum(self.costs)
        if self.scope.ceiling is not None:
            self.model.add(total <= self.scope.ceiling)
        self.model.minimize(total)
        return True

    def _moment(self, earliest: int, latest: int) -> _Moment:
        return _Moment(self.model.new_int_var(earliest, latest, ""), self.model.new_int_var(0, self.depths, ""))

    def _add_variables(self, train: int) -> None:
        windows = self.scope.windows[train]
        for number, window in windows.items():
            self.taken[train, number] = self.model.new_bool_var("")
            self.start[train, number] = self._moment(*window)
        for number in windows:
            successors = self.scope.successors((train, number))
            if len(successors) == 1:
                self.end[train, number] = self.start[train, successors[0]]
            elif successors:
                times = [time for successor in successors for time in windows[successor]]
                self.end[train, number] = self._moment(min(times), max(times))

    def _add_path(self, train: int) -> None:
        """One unit of flow from the first operation to the last."""
        windows, last = self.scope.windows[train], len(self.trains[train]) - 1
        if 0 not in windows or last not in windows:
            self.model.add_bool_or([])
            return
        entering = defaultdict(list)
        for number in windows:
            task = (train, number)
            successors = self.scope.successors(task)
            arcs = [self.taken[task]] if len(successors) == 1 else [self.model.new_bool_var("") for _ in successors]
            if number != last and len(successors) != 1:
                self.model.add_exactly_one([~self.taken[task], *arcs])
            for successor, arc in zip(successors, arcs, strict=True):
                entering[successor].append(arc)
                if len(successors) > 1:
                    for end, start in zip(self.end[task], self.start[train, successor], strict=True):
                        self.model.add(end == start).only_enforce_if(arc)
            if successors:
                self._wait(self.start[task], self.trains[train][number].min_duration, self.end[task], self.taken[task])
        for number in windows:
            if number:
                self.model.add_exactly_one([~self.taken[train, number], *entering[number]])
        self.model.add_bool_and([self.taken[train, 0], self.taken[train, last]])
        self._add_shortcuts(train)

    def _add_shortcuts(self, train: int) -> None:
        """Implied waits, which carry a delay across forks that are still open.

        They tie each operation to the nearest one before it, and the nearest after it, that every path takes.
        """
        operations = self.trains[train]
        successors = {number: self.scope.successors((train, number)) for number in sorted(self.scope.windows[train])}
        sure, furthest = set(), 0
        for number, nexts in successors.items():
            if number >= furthest:
                sure.add(number)
            furthest = max([furthest, *nexts])

        since: dict[int, tuple[int, int]] = {}  # the sure operation before, and the least time from its end
        for number, nexts in successors.items():
            if number in since:
                before, gap = since[number]
                self._imply(before, gap, number, train, number)
            if number in sure or number in since:
                way = (
                    (number, 0)
                    if number in sure
                    else (since[number][0], since[number][1] + operations[number].min_duration)
                )
                since.update({each: min(way, since.get(each, way)) for each in nexts})
        until = {number: (number, 0) for number in sure}  # the sure operation from here on, and the least time to it
        for number, nexts in reversed(successors.items()):
            if ways := [until[each] for each in nexts if each in until]:
                after, gap = min(ways)
                if number not in sure:
                    self._imply(number, gap, after, train, number)
                until.setdefault(number, (after, gap + operations[number].min_duration))

    def _imply(self, first: int, gap: int, second: int, train: int, condition: int) -> None:
        end, start = self.end[train, first], self.start[train, second]
        if end is not start:
            self.model.add(start.time >= end.time + gap).only_enforce_if(self.taken[train, condition])

    def _wait(self, first: _Moment, gap: int, second: _Moment, *conditions: Any) -> None:
        self.model.add(second.time >= first.time + gap).only_enforce_if(conditions)
        if gap == 0:
            self.model.add(second.depth > first.depth).only_enforce_if(conditions)

    def _add_disjunction(self, one: Task, other: Task, one_release: int, other_release: int) -> None:
        both = (self.taken[one], self.taken[other])
        one_first = self.model.new_bool_var("")
        for first, release, second, chosen in (
            (one, one_release, other, one_first),
            (other, other_release, one, ~one_first),
        ):
            if first in self.end:
                self._wait(self.end[first], release, self.start[second], chosen, *both)
            else:
                self.model.add_bool_or([~literal for literal in (chosen, *both)])

    def _add_costs(self, train: int) -> None:
        for number, costs in self.scope.bounds.costs[train].items():
            if number not in self.scope.windows[train]:
                continue
            taken, time = self.taken[train, number], self.start[train, number].time
            for cost in costs:
                if cost.coeff:
                    delay = self.model.new_int_var(0, max(0, self.scope.windows[train][number][1] - cost.threshold), "")
                    self.model.add(delay >= time - cost.threshold).only_enforce_if(taken)
                    self.costs.append(cost.coeff * delay)
                if cost.increment:
                    late = self.model.new_bool_var("")
                    self.model.add(time < cost.threshold).only_enforce_if([taken, ~late])
                    self.costs.append(cost.increment * late)

    def solution(self, solver: cp_model.CpSolver) -> Solution:
        starts = sorted(
            (solver.value(start.time), solver.value(start.depth), task)
            for task, start in self.start.items()
            if solver.value(self.taken[task])
        )
        events = tuple(OperationStart(time, *task) for time, _, task in starts)
        costs = self.scope.bounds.costs
        return Solution(events, sum(cost_at(costs[train].get(number, ()), time) for time, train, number in events))


def optimise(scope: Scope, seconds: float, deadline: Deadline, seed: int, deterministic: bool = False) -> ScopeAnswer:
    """The best solution in the scope that `seconds` of search find."""
    model = _Model(scope)
    if not model.build(deadline):
        return ScopeAnswer()
    solver = new_solver(deadline.remaining(), seed)
    limit_search(solver, seconds, deterministic)
    solver.parameters.linearization_level = 0  # the relaxation of a disjunction is too weak to pay for itself
    solver.parameters.absolute_gap_limit = 0
    status = solve_until(solver, model.model, deadline)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    bound = solver.best_objective_bound
    return ScopeAnswer(
        model.solution(solver) if found else None,
        complete=status in (cp_model.OPTIMAL, cp_model.INFEASIBLE),
        bound=math.floor(bound) if 0 < bound < _EXACT_FLOATS else 0,
    )
