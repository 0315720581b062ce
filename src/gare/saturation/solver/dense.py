"""Where nearly all variables conflict, selections are few and short: trying them all beats any search."""

from gare.runtime.deadline import Deadline
from gare.saturation.solver.graph import ConflictGraph
from gare.saturation.solver.settings import SETTINGS


def enumerate_if_dense(graph: ConflictGraph, deadline: Deadline) -> list[int] | None:
    """The optimal selection; None if the graph is not dense enough, or time runs out."""
    pairs = graph.size * (graph.size - 1) // 2
    compatible = pairs - graph.first[graph.size] // 2
    if compatible > min(SETTINGS.max_compatible_pairs, SETTINGS.max_compatible_part * pairs):
        return None
    order = sorted(range(graph.size), key=lambda v: -graph.weight[v])
    adjacent, weight = graph.bit_rows(order), [graph.weight[v] for v in order]
    best: tuple[int, tuple[int, ...]] = 0, ()
    stack = [(*best, (1 << graph.size) - 1)]  # a weight, its variables, and the lighter ones that may still join
    while stack:
        if deadline.expired():
            return None
        deadline.spend(SETTINGS.seconds_a_turn)
        total, chosen, candidates = stack.pop()
        if total > best[0]:
            best = total, chosen
        rank = (candidates & -candidates).bit_length() - 1
        if candidates and total + weight[rank] * candidates.bit_count() > best[0]:
            others = candidates ^ (1 << rank)
            stack.append((total, chosen, others))
            stack.append((total + weight[rank], (*chosen, order[rank]), others & ~adjacent[rank]))
    return sorted(best[1])
