"""The three methods on a plain set packing problem."""

from typing import Literal

from gare.errors import InputError
from gare.runtime.deadline import Deadline, Stage
from gare.saturation.model import SetPacking
from gare.saturation.solver.anneal import Annealer
from gare.saturation.solver.dense import enumerate_if_dense
from gare.saturation.solver.graph import Graph
from gare.saturation.solver.grasp import Grasp, grasp
from gare.saturation.solver.result import Result
from gare.saturation.solver.settings import SETTINGS


def solve_packing(
    problem: SetPacking, deadline: Deadline, *, method: Literal["hybrid", "greedy", "grasp"] = "hybrid", seed: int = 0
) -> Result[list[int]]:
    """The heaviest selection that the method finds. With no times to propagate, `greedy` is Algorithm 2 at alpha 1."""
    if method not in ("hybrid", "greedy", "grasp"):
        raise InputError(f"unknown method {method!r}")
    graph = Graph(problem)
    greedy = Grasp(graph, seed).construct(1.0)
    if method == "greedy":
        return Result(greedy.variables())
    stage = deadline if method == "grasp" else Stage(deadline, SETTINGS.grasp_time)
    best = max(grasp(graph, seed, stage), key=lambda selection: selection.weight)
    if method == "grasp":
        return Result(best.variables())

    if (optimum := enumerate_if_dense(graph, Stage(deadline, SETTINGS.packing_bound_time))) is not None:
        return Result(optimum, sum(problem.weights[variable] for variable in optimum))
    bound = sum(problem.weights)
    annealer = Annealer(graph, (best if best.weight >= greedy.weight else greedy).variables(), seed)
    annealer.run(Stage(deadline, SETTINGS.packing_search_time), bound)
    if annealer.best_weight < bound and deadline.remaining() > SETTINGS.least_seconds_for_ortools:
        from gare.saturation.solver.cliques import packing_bound

        selected, proved = packing_bound(problem, graph, annealer.best(), Stage(deadline, SETTINGS.packing_bound_time))
        bound = round(proved)
        if sum(problem.weights[variable] for variable in selected) > annealer.best_weight:
            annealer = Annealer(graph, selected, seed)
    annealer.run(deadline, bound)
    return Result(annealer.best(), bound)
