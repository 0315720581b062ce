"""Simulated annealing for set packing. Its one move forces a variable in, and drops those in its way."""

import math
from array import array
from functools import cache

from gare.runtime.deadline import Deadline
from gare.runtime.rng import Rng
from gare.saturation.solver.graph import ConflictGraph, Selection
from gare.saturation.solver.settings import SETTINGS


@cache
def logistic_noise() -> "array[float]":
    """Quantiles of the logistic law, ascending: a move is made if it gains more than one times the temperature."""
    count = 16384.0
    return array("d", [math.log((k + 0.5) / (count - k - 0.5)) for k in range(int(count))])


class PackingAnnealer:
    def __init__(self, graph: ConflictGraph, start: list[int], seed: int) -> None:
        self.graph = graph
        self.rng = Rng(seed)
        self.noise = logistic_noise()
        self.selection = Selection(graph)
        self.best_chosen = array("b", [0]) * graph.size
        self.best_weight = 0
        self.work = 0  # variables visited in the last call of `sweep`
        self._select(start)
        self._keep_if_best()

    def _select(self, variables: list[int]) -> None:
        for v in self.selection.variables():
            self.selection.drop(v)
        for v in variables:
            if not 0 <= v < self.graph.size:
                raise IndexError(v)
            if self.selection.is_free(v):
                self.selection.add(v)

    def best(self) -> list[int]:
        return [v for v in range(self.graph.size) if self.best_chosen[v]]

    def absorb(self, variables: list[int]) -> None:
        """Graft another selection on the best."""
        self._select(variables)
        self.graft()

    def run(self, deadline: Deadline, enough: float, sweeps: float, growth: float) -> None:
        """Cool again and again, each time between other temperatures, since no pair suits all."""
        while self.best_weight < enough and not deadline.expired():
            self._cool(sweeps, self._between(*SETTINGS.hot), self._between(*SETTINGS.cold), deadline)
            sweeps *= growth

    def _cool(self, sweeps: float, hot: float, cold: float, deadline: Deadline) -> None:
        """Temperatures are parts of a selected variable's mean weight."""
        self.sweep(1, 0.0, 1)  # so that there is a selection to measure
        scale = max(1.0, float(self.best_weight) / max(1, len(self.best())))
        steps = SETTINGS.temperature_steps
        for step in range(steps):
            left = math.ceil(sweeps / steps)
            while left and not deadline.expired():
                temperature = scale * (hot + (cold - hot) * step / (steps - 1))
                left -= self.sweep(left, temperature, SETTINGS.work_between_clock_reads)
                deadline.spend((self.work + SETTINGS.visits_a_call) * SETTINGS.seconds_a_visit)
            self.graft()

    def _between(self, low: float, high: float) -> float:
        return low + (high - low) * self.rng.uniform()

    def sweep(self, sweeps: int, temperature: float, max_work: int) -> int:
        """Offer the move to every variable in turn, `sweeps` times or until the work is spent. Return how often."""
        weight, blocked = self.graph.weight, self.selection.blocked
        hopeless = int(temperature * self.noise[0]) - 1
        work = done = 0
        while done < sweeps and work < max_work:
            for v in range(self.graph.size):
                gain = weight[v] - blocked[v]
                if gain <= hopeless or self.selection.chosen[v] or weight[v] == 0:
                    continue
                if gain > temperature * self.noise[self.rng.below(len(self.noise))]:
                    if gain < 0:
                        self._keep_if_best()
                    self.selection.force(v)
                    work += self.graph.first[v + 1] - self.graph.first[v]
            work += self.graph.size + 1
            done += 1
        self._keep_if_best()
        self.work = work
        return done

    def graft(self) -> None:
        """Split what sets the selection apart from the best into pieces that do not meet; copy those that gain."""
        differs = array("b", [0]) * self.graph.size
        piece = array("i", [0]) * self.graph.size
        for v in range(self.graph.size):
            differs[v] = self.selection.chosen[v] != self.best_chosen[v]
        for root in range(self.graph.size):
            if not differs[root]:
                continue
            differs[root], piece[0] = 0, root
            done, size, gain = 0, 1, 0
            while done < size:
                v = piece[done]
                done += 1
                gain += self.graph.weight[v] if self.selection.chosen[v] else -self.graph.weight[v]
                for k in range(self.graph.first[v], self.graph.first[v + 1]):
                    u = self.graph.neighbour[k]
                    if differs[u]:
                        differs[u], piece[size] = 0, u
                        size += 1
            if gain >= 0:
                self.best_weight += gain
                for k in range(size):
                    self.best_chosen[piece[k]] = self.selection.chosen[piece[k]]

    def _keep_if_best(self) -> None:
        if self.selection.weight > self.best_weight:
            self.best_weight = self.selection.weight
            self.best_chosen[:] = self.selection.chosen
