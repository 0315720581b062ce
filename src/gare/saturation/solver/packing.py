"""The three methods on a plain set packing problem."""

import random
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from gare.runtime.budget import Effort
from gare.runtime.crew import Crew
from gare.runtime.deadline import Deadline, Stage
from gare.runtime.libraries import load_ortools
from gare.runtime.run import Run
from gare.saturation.model import Method, SetPacking
from gare.saturation.solver.anneal import PackingAnnealer
from gare.saturation.solver.dense import enumerate_if_dense
from gare.saturation.solver.graph import ConflictGraph
from gare.saturation.solver.grasp import Grasp, grasp
from gare.saturation.solver.pace import Pace
from gare.saturation.solver.result import SaturationResult
from gare.saturation.solver.settings import SETTINGS


def solve_packing(
    problem: SetPacking, run: Run[list[int]], method: Method = "hybrid", effort: Effort | None = None
) -> SaturationResult[list[int]]:
    """The heaviest selection that the method finds. With no times to propagate, `greedy` is Algorithm 2 at alpha 1."""
    graph, best = ConflictGraph(problem), _BestSelection(problem, run)
    workers, iterations = effort or Effort()
    pace = Pace(run, iterations)
    if method != "grasp":
        best.offer(Grasp(graph, run.seed).construct(1.0).variables())
    if method != "greedy":
        for selection in grasp(graph, run.seed, run if method == "grasp" else Stage(pace.clock, SETTINGS.grasp_time)):
            best.offer(selection.variables())
    if method != "hybrid":
        return SaturationResult(best.selected)
    if (optimum := enumerate_if_dense(graph, Stage(pace.clock, SETTINGS.packing_bound_time))) is not None:
        best.offer(optimum)
        return SaturationResult(best.selected, best.weight)
    bound = _Search(graph, best, pace).run(workers)
    return SaturationResult(best.selected, bound)


class _BestSelection:
    """The heaviest selection that any stage has offered."""

    def __init__(self, problem: SetPacking, run: Run[list[int]]) -> None:
        self.problem = problem
        self.run = run
        self.selected: list[int] = []
        self.weight = -1

    def offer(self, selected: list[int]) -> None:
        weight = sum(self.problem.weights[variable] for variable in selected)
        if weight > self.weight:
            self.selected, self.weight = selected, weight
            self.run.note(weight)
            self.run.keep(selected)


class _Cool(NamedTuple):
    """Cool again and again from a start, with so many sweeps each time."""

    start: list[int]
    seconds: float
    seed: int
    sweeps: float


class _Bound(NamedTuple):
    hint: list[int]
    seconds: float


class _Search:
    """Long coolings find the widest valley. A narrow one is found by one of many short ones, and mostly in part only:
    so each selection is grafted on the best, and on a few younger stocks that may come to pass it."""

    def __init__(self, graph: ConflictGraph, best: _BestSelection, pace: Pace) -> None:
        self.graph = graph
        self.best = best
        self.pace = pace
        self.random = random.Random(best.run.seed)
        self.bound = sum(best.problem.weights)
        self.stocks = [PackingAnnealer(graph, best.selected, 0)]  # the best comes first

    def run(self, workers: int | None) -> int:
        """Returns the bound."""
        with Crew(self._do, workers, self.pace.budget) as crew:
            for _, (selected, bound) in crew.outcomes(self._tasks()):
                self.bound = min(self.bound, bound)
                self._graft(selected)
                if self.best.weight >= self.bound:
                    break
        return self.bound

    def _graft(self, selected: list[int]) -> None:
        """The selection then takes the place of one of the younger stocks, which the others have the good of."""
        stocks = self.stocks
        gone = [stocks.pop(self.random.randrange(1, len(stocks))).best()] if len(stocks) == SETTINGS.stocks else []
        for stock, scion in product(stocks, [selected, *gone]):
            if stock is stocks[0] or not self.best.run.expired():
                stock.absorb(scion)
        stocks.append(PackingAnnealer(self.graph, selected, 0))
        stocks.sort(key=lambda stock: -stock.best_weight)
        self.best.offer(stocks[0].best())

    def _tasks(self) -> Iterator[_Cool | _Bound]:
        pace, best = self.pace, self.best
        bound_is_due = True
        longest = float(SETTINGS.first_sweeps)
        lead = 0.0  # seconds by which the long coolings are ahead of their share
        while best.weight < self.bound and not pace.clock.expired():
            if bound_is_due and pace.clock.remaining() < (1 - SETTINGS.packing_search_time) * pace.seconds:
                bound_is_due = False
                if pace.has_time_for_ortools():
                    yield _Bound(best.selected, pace.allot(SETTINGS.packing_bound_time * pace.seconds))
                continue
            start, sweeps = [], float(SETTINGS.short_sweeps)
            if is_long := lead <= 0:
                start, sweeps = best.selected, longest
                longest *= SETTINGS.sweep_growth
            least = min(SETTINGS.packing_task_seconds, SETTINGS.packing_search_time * pace.seconds)
            seconds = max(least, sweeps * self.graph.size * SETTINGS.seconds_a_visit)
            lead += seconds * (is_long - SETTINGS.long_coolings)
            yield _Cool(start, pace.allot(seconds), self.random.getrandbits(31), sweeps)

    def _do(self, task: _Cool | _Bound, deadline: Deadline) -> tuple[list[int], int]:
        """A selection and a bound."""
        problem = self.best.problem
        if isinstance(task, _Cool):
            annealer = PackingAnnealer(self.graph, task.start, task.seed)
            annealer.run(self.pace.task_clock(deadline, task.seconds), sum(problem.weights), task.sweeps, growth=1)
            return annealer.best(), sum(problem.weights)
        if not load_ortools():
            return [], sum(problem.weights)
        from gare.saturation.solver.cliques import packing_bound

        selected, proved = packing_bound(problem, self.graph, task.hint, self.pace.task_clock(deadline, task.seconds))
        return selected, round(proved)
