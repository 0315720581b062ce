"""An upper bound for set packing: CP-SAT over the problem's constraints and over larger cliques of its graph."""

import random
from collections.abc import Iterator, Sequence

from ortools.sat.python import cp_model

from gare.runtime.deadline import Deadline, Stage
from gare.saturation.model import SetPacking
from gare.saturation.solver.cpsat import maximise
from gare.saturation.solver.graph import ConflictGraph
from gare.saturation.solver.settings import SETTINGS


def packing_bound(
    problem: SetPacking, graph: ConflictGraph, hint: Sequence[int], deadline: Deadline
) -> tuple[list[int], float]:
    """A selection and a bound. A large problem is relaxed to its cliques alone, and then gives no selection."""
    exact = sum(map(len, problem.constraints)) <= SETTINGS.max_exact_entries
    covers = (
        [] if graph.size > SETTINGS.max_cover_variables else list(_covers(graph, Stage(deadline, SETTINGS.clique_time)))
    )
    bound = min(
        (sum(max(problem.weights[v] for v in own) for own, _ in cover) for cover in covers),
        default=sum(problem.weights),
    )
    cliques: list[Sequence[int]] = [clique for cover in covers for _, clique in cover]
    if exact or not covers:
        cliques += problem.constraints[: None if exact else SETTINGS.max_exact_entries]
    if deadline.expired():
        return [], bound
    model, chosen = packing_model(problem.weights, cliques)
    for v in hint:
        model.add_hint(chosen[v], True)
    solver, proved = maximise(model, deadline, full_lp=True, presolve=exact)
    selected = [v for v, variable in enumerate(chosen) if solver.value(variable)] if solver and exact else []
    return selected, min(bound, proved)


def packing_model(
    weights: Sequence[int], cliques: Sequence[Sequence[int]]
) -> tuple[cp_model.CpModel, list[cp_model.IntVar]]:
    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in weights]
    for clique in cliques:
        model.add_at_most_one([chosen[v] for v in clique])
    model.maximize(cp_model.LinearExpr.weighted_sum(chosen, weights))
    return model, chosen


def _covers(graph: ConflictGraph, deadline: Deadline) -> Iterator[list[tuple[list[int], list[int]]]]:
    """Partitions of the variables into cliques, heavy ones first. Each clique comes with a maximal one around it."""
    shuffle = random.Random(0)
    for _ in range(SETTINGS.clique_covers):
        order = sorted(range(graph.size), key=lambda v: -graph.weight[v] * shuffle.uniform(1, 1.2))
        adjacent = graph.bit_rows(order)
        cover = []
        everything = uncovered = (1 << graph.size) - 1
        while uncovered:
            own: list[int] = []
            clique: list[int] = []
            candidates = everything
            while candidates:
                pool = candidates & uncovered or candidates
                bit = pool & -pool
                clique.append(order[bit.bit_length() - 1])
                if bit & uncovered:
                    own.append(clique[-1])
                    uncovered ^= bit
                candidates &= adjacent[bit.bit_length() - 1]
            cover.append((own, clique))
        yield cover
        deadline.spend(sum(len(clique) + 10 for _, clique in cover) * SETTINGS.seconds_a_turn)
        if deadline.expired():
            return
