"""The paper's GRASP for set packing: Algorithm 2, then 1-2 exchanges."""

from array import array
from collections.abc import Iterator

from gare.runtime.deadline import Deadline
from gare.runtime.rng import Rng
from gare.saturation.solver.graph import ConflictGraph, Selection
from gare.saturation.solver.settings import SETTINGS


def grasp(graph: ConflictGraph, seed: int, deadline: Deadline) -> Iterator[Selection]:
    """The paper's 60 solutions, 20 for each alpha; fewer if time runs out, but at least one."""
    builder = Grasp(graph, seed)
    for alpha in SETTINGS.alphas * SETTINGS.runs_per_alpha:
        selection = builder.construct(alpha)
        builder.improve(selection)
        yield selection
        deadline.spend((graph.first[graph.size] + graph.size + SETTINGS.visits_a_call) * SETTINGS.seconds_a_visit)
        if deadline.expired():
            return


class Grasp:
    """A variable's evaluation is its number of constraints, as in the paper, divided by its weight."""

    def __init__(self, graph: ConflictGraph, seed: int) -> None:
        self.graph = graph
        self.rng = Rng(seed)
        evaluation = [
            count / max(1, weight) for count, weight in zip(graph.constraint_count, graph.weight, strict=True)
        ]
        self.evaluation = array("d", evaluation)
        self.ranked = array("i", sorted(range(graph.size), key=evaluation.__getitem__))
        self.candidate = array("i", [0]) * graph.size
        self.marked_by = array("i", [-1]) * graph.size

    def construct(self, alpha: float) -> Selection:
        """Algorithm 2. The candidate list is `candidate[front:]`, best first, and is cleaned as far as it is read."""
        selection = Selection(self.graph)
        self.candidate[:] = self.ranked
        front = 0
        while front < self.graph.size:
            if not selection.is_free(self.candidate[front]):
                front += 1
                continue
            limit = max(1.0, 2 - alpha) * self.evaluation[self.candidate[front]]
            end = front
            while end < self.graph.size and self.evaluation[self.candidate[end]] <= limit:
                end += 1
            kept = end
            for k in range(end - 1, front - 1, -1):
                if selection.is_free(self.candidate[k]):
                    kept -= 1
                    self.candidate[kept] = self.candidate[k]
            front = kept
            selection.add(self.candidate[front + self.rng.below(end - front)])
        return selection

    def improve(self, selection: Selection) -> None:
        """Make 1-2 exchanges until none gains. A variable that one of them leaves free comes in too."""
        improved = True
        while improved:
            improved = False
            for v in range(self.graph.size):
                if selection.is_free(v):
                    selection.add(v)
                    improved = True
                elif selection.chosen[v] and self._exchange(selection, v):
                    improved = True

    def _exchange(self, selection: Selection, v: int) -> bool:
        """Replace v by two variables that only v keeps out, if they weigh more."""
        count = 0
        for k in range(self.graph.first[v], self.graph.first[v + 1]):
            a = self.graph.neighbour[k]
            if selection.blocked[a] == self.graph.weight[v] and self.graph.weight[a] > 0:
                self.candidate[count] = a
                count += 1
        for i in range(count - 1):
            a = self.candidate[i]
            for k in range(self.graph.first[a], self.graph.first[a + 1]):
                self.marked_by[self.graph.neighbour[k]] = a
            for j in range(i + 1, count):
                b = self.candidate[j]
                if self.marked_by[b] != a and self.graph.weight[a] + self.graph.weight[b] > self.graph.weight[v]:
                    selection.drop(v)
                    selection.add(a)
                    selection.add(b)
                    return True
        return False
