"""Ways between groups for one category, by Floyd–Warshall (the paper's section 3)."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gare.solver.data.constants import FOREVER
from gare.solver.data.network import Corridor, Group, Parking, Way

WAYS = 6  # kept between two groups
CANDIDATES = 40  # looked at to find them


class Openings(NamedTuple):
    """The first one or two corridors of the ways out of a group, with the node that each reaches and when."""

    corridors: list[list[Corridor]]
    nodes: NDArray[np.int64]
    times: NDArray[np.int64]


class Atlas:
    """A node is a group entered by one side; an arc is the least stay there and then a corridor."""

    def __init__(self, groups: list[Group], corridors: list[Corridor], min_stay: int) -> None:
        self.groups = groups
        self.min_stay = min_stay
        self.leaving: dict[Group, list[Corridor]] = defaultdict(list)
        for corridor in corridors:
            self.leaving[corridor.origin].append(corridor)
        self._node = {(group, side): 2 * i + (side > 0) for i, group in enumerate(groups) for side in (-1, 1)}
        self._ways: dict[tuple[Group, Group], list[Way]] = {}
        self._openings: dict[Group, Openings] = {}
        self._floyd_warshall(corridors)

    def ways(self, origin: Group, target: Group) -> list[Way]:
        """A few ways, quickest first: one or two corridors freely chosen, and then the shortest path."""
        if (target, 1) not in self._node:
            return []
        if (origin, target) not in self._ways:
            openings, nodes, times = self._openings_from(origin)
            ends = self._node[target, -1], self._node[target, 1]
            totals = times + np.minimum(self._least[nodes, ends[0]], self._least[nodes, ends[1]])
            found: dict[tuple[Corridor, ...], Way] = {}
            for index in np.argsort(totals, kind="stable")[:CANDIDATES].tolist():
                if totals[index] >= FOREVER or len(found) == WAYS:
                    break
                if way := self._complete(openings[index], int(totals[index]), ends):
                    found[tuple(way.corridors)] = way
            self._ways[origin, target] = list(found.values())
        return self._ways[origin, target]

    def parkings(self, origin: Group, target: Group | None, other: "Atlas") -> list[Parking]:
        """Where a train can wait between two groups, or after one for good; nearest first.

        The ways from the target are those of the `other` atlas, which runs against this one's clock.
        """
        options = (
            (group, self.ways(origin, group), other.ways(target, group) if target else self.ways(origin, group))
            for group in self.groups
        )
        parkings = [Parking(group, ways_in, ways_out) for group, ways_in, ways_out in options if ways_in and ways_out]
        return sorted(parkings, key=lambda parking: parking.least)

    def _stay(self, in_side: int, onward: Corridor) -> int:
        return onward.turn if onward.out_side == in_side else self.min_stay

    def _floyd_warshall(self, corridors: list[Corridor]) -> None:
        size = len(self._node)
        least = np.full((size, size), FOREVER, dtype=np.int64)
        np.fill_diagonal(least, 0)
        greatest = least.copy()  # along the same path
        first = np.full((size, size), -1)  # that path's first corridor
        for index, corridor in enumerate(corridors):
            for side in (-1, 1):
                stay = self._stay(side, corridor)
                arc = self._node[corridor.origin, side], self._node[corridor.target, corridor.in_side]
                if stay <= corridor.origin.longest and stay + corridor.duration < least[arc]:
                    least[arc] = stay + corridor.duration
                    greatest[arc] = corridor.origin.longest + corridor.duration
                    first[arc] = index
        for via in range(size):
            rows, columns = np.nonzero(least[:, via, None] + least[via] < least)
            least[rows, columns] = least[rows, via] + least[via, columns]
            greatest[rows, columns] = greatest[rows, via] + greatest[via, columns]
            first[rows, columns] = first[rows, via]
        self._corridors = corridors
        self._least, self._greatest, self._first = least, greatest, first

    def _openings_from(self, origin: Group) -> Openings:
        if origin not in self._openings:
            singles = [([first], first.duration) for first in self.leaving[origin]]
            pairs = [
                ([first, second], time + stay + second.duration)
                for [first], time in singles
                if first.target is not origin
                for second in self.leaving[first.target]
                if (stay := self._stay(first.in_side, second)) <= first.target.longest
            ]
            corridors = [opening for opening, _ in singles + pairs]
            nodes = np.array([self._node[opening[-1].target, opening[-1].in_side] for opening in corridors], dtype=int)
            self._openings[origin] = Openings(
                corridors, nodes, np.array([time for _, time in singles + pairs], dtype=int)
            )
        return self._openings[origin]

    def _complete(self, opening: list[Corridor], least: int, ends: tuple[int, int]) -> Way | None:
        """The opening and then the shortest path to the nearer end; None if that visits either group twice."""
        node = self._node[opening[-1].target, opening[-1].in_side]
        end = ends[0] if self._least[node, ends[0]] <= self._least[node, ends[1]] else ends[1]
        greatest = sum(corridor.duration for corridor in opening) + int(self._greatest[node, end])
        greatest += sum(corridor.origin.longest for corridor in opening[1:])
        corridors = list(opening)
        while node != end:
            corridors.append(self._corridors[self._first[node, end]])
            node = self._node[corridors[-1].target, corridors[-1].in_side]
        if any(corridor.target in (opening[0].origin, corridors[-1].target) for corridor in corridors[:-1]):
            return None
        return Way(corridors, least, min(greatest, FOREVER))
