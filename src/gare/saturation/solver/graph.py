"""A set packing problem as a conflict graph, and a selection in it that knows what every change would cost."""

from array import array
from itertools import chain

import numpy as np

from gare.errors import InputError
from gare.saturation.model import SetPacking

MAX_EDGES = 50_000_000  # counted in both directions
MAX_PAIRS = 1_000_000_000


class ConflictGraph:
    """The neighbours of v, which share a constraint with it, are `neighbour[first[v]:first[v + 1]]`."""

    def __init__(self, problem: SetPacking) -> None:
        self.size = len(problem.weights)
        sizes = np.fromiter(map(len, problem.constraints), np.int64)
        members = np.fromiter(chain.from_iterable(problem.constraints), np.int64)
        if (members < 0).any() or (members >= self.size).any() or min(problem.weights, default=0) < 0:
            raise InputError("a constraint names an unknown variable, or a weight is negative")
        pairs = int(sizes @ sizes)
        if pairs > MAX_PAIRS:
            raise InputError(f"the constraints hold {pairs:,} pairs of variables, past the limit of {MAX_PAIRS:,}")
        counts = np.bincount(members, minlength=self.size)
        self.weight = array("q", problem.weights)
        self.constraint_count = _integers(counts)
        self.first = array("i", [0]) * (self.size + 1)
        self.neighbour = array("i", [0]) * (self.size + 1)
        rows = np.repeat(np.arange(len(sizes)), sizes)[np.argsort(members, kind="stable")]
        self._link(_offsets(sizes), _integers(members), _offsets(counts), _integers(rows))

    def _link(
        self, row_first: "array[int]", member: "array[int]", own_first: "array[int]", own_row: "array[int]"
    ) -> int:
        seen = array("i", [-1]) * self.size
        count = 0
        for v in range(self.size):
            if count + self.size > len(self.neighbour):
                self._make_room(count)
            seen[v] = v
            for k in range(own_first[v], own_first[v + 1]):
                row = own_row[k]
                for i in range(row_first[row], row_first[row + 1]):
                    u = member[i]
                    if seen[u] != v:
                        seen[u] = v
                        self.neighbour[count] = u
                        count += 1
            self.first[v + 1] = count
        return count

    def _make_room(self, count: int) -> None:
        if count > MAX_EDGES:
            raise InputError(f"the variables conflict in more than {MAX_EDGES // 2:,} pairs, which is the limit")
        larger = array("i", [0]) * (min(2 * len(self.neighbour), MAX_EDGES) + self.size)
        larger[:count] = self.neighbour[:count]
        self.neighbour = larger

    def bit_rows(self, order: list[int]) -> list[int]:
        """Each variable's neighbours as the bits of an integer, with rows and bits both in the given order."""
        rank, neighbour = np.argsort(order), np.asarray(self.neighbour)
        rows = []
        for v in order:
            if not 0 <= v < self.size:
                raise IndexError(v)
            row = np.zeros(self.size, np.bool_)
            row[rank[neighbour[self.first[v] : self.first[v + 1]]]] = True
            rows.append(int.from_bytes(np.packbits(row, bitorder="little").tobytes(), "little"))
        return rows


def _integers(values: np.ndarray) -> "array[int]":
    return array("i", values.astype(np.intc).tobytes())


def _offsets(sizes: np.ndarray) -> "array[int]":
    return _integers(np.concatenate(([0], np.cumsum(sizes))))


class Selection:
    """Variables with no conflict among them. `blocked[v]` is the weight that must go for v to come in.

    A variable of weight 0 is never chosen, so nothing stands in v's way exactly when `blocked[v]` is 0.
    """

    def __init__(self, graph: ConflictGraph) -> None:
        self.graph = graph
        self.weight = 0
        self.chosen = array("b", [0]) * graph.size
        self.blocked = array("q", [0]) * graph.size

    def _spread(self, v: int, change: int) -> None:
        self.weight += change
        for k in range(self.graph.first[v], self.graph.first[v + 1]):
            self.blocked[self.graph.neighbour[k]] += change

    def add(self, v: int) -> None:
        self.chosen[v] = 1
        self._spread(v, self.graph.weight[v])

    def drop(self, v: int) -> None:
        self.chosen[v] = 0
        self._spread(v, -self.graph.weight[v])

    def force(self, v: int) -> None:
        """Add v in place of its chosen neighbours."""
        k = self.graph.first[v]
        while self.blocked[v]:
            if self.chosen[self.graph.neighbour[k]]:
                self.drop(self.graph.neighbour[k])
            k += 1
        self.add(v)

    def is_free(self, v: int) -> bool:
        return self.blocked[v] == 0 and self.chosen[v] == 0 and self.graph.weight[v] > 0

    def variables(self) -> list[int]:
        return [v for v in range(self.graph.size) if self.chosen[v]]
