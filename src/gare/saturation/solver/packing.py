"""The three methods on a plain set packing problem."""

from gare.runtime.deadline import Stage
from gare.runtime.libraries import load_ortools
from gare.runtime.run import Run
from gare.saturation.model import Method, SetPacking
from gare.saturation.solver.anneal import Annealer
from gare.saturation.solver.dense import enumerate_if_dense
from gare.saturation.solver.graph import Graph
from gare.saturation.solver.grasp import Grasp, grasp
from gare.saturation.solver.result import Result
from gare.saturation.solver.settings import SETTINGS


def solve_packing(problem: SetPacking, run: Run[list[int]], method: Method = "hybrid") -> Result[list[int]]:
    """The heaviest selection that the method finds. With no times to propagate, `greedy` is Algorithm 2 at alpha 1."""
    graph, best = Graph(problem), _Best(problem, run)
    if method != "grasp":
        best.offer(Grasp(graph, run.seed).construct(1.0).variables())
    if method != "greedy":
        for selection in grasp(graph, run.seed, run if method == "grasp" else Stage(run, SETTINGS.grasp_time)):
            best.offer(selection.variables())
    bound = _anneal_and_prove(problem, graph, best, run) if method == "hybrid" else None
    return Result(best.selected, bound)


class _Best:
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


def _anneal_and_prove(problem: SetPacking, graph: Graph, best: _Best, run: Run[list[int]]) -> int:
    """Returns the bound."""
    if (optimum := enumerate_if_dense(graph, Stage(run, SETTINGS.packing_bound_time))) is not None:
        best.offer(optimum)
        return best.weight
    bound = sum(problem.weights)
    annealer = Annealer(graph, best.selected, run.seed)
    annealer.run(Stage(run, SETTINGS.packing_search_time), bound, best.offer)
    if best.weight < bound and run.remaining() > SETTINGS.least_seconds_for_ortools and load_ortools():
        from gare.saturation.solver.cliques import packing_bound

        selected, proved = packing_bound(problem, graph, best.selected, Stage(run, SETTINGS.packing_bound_time))
        bound = round(proved)
        best.offer(selected)
        if best.weight > annealer.best_weight:
            annealer = Annealer(graph, selected, run.seed)
    annealer.run(run, bound, best.offer)
    return bound
