"""Ways between groups for one category, by Floyd–Warshall (the paper's section 3)."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from gare.solver.constants import FAR
from gare.solver.station.network import Corridor, Group, Parking, Way

WAYS = 4  # kept between two groups
UNBOUNDED = FAR // 4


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
        self._floyd_warshall(corridors)

    def ways(self, origin: Group, target: Group) -> list[Way]:
        """A few ways, quickest first: one or two corridors freely chosen, and then the shortest path."""
        if (target, 1) not in self._node:
            return []
        if (origin, target) not in self._ways:
            openings = [[first] for first in self.leaving[origin]]
            openings += [
                [first, second]
                for [first] in openings
                if first.target not in (origin, target)
                for second in self.leaving[first.target]
                if self._stay(first.in_side, second) <= first.target.longest
            ]
            found = {tuple(way.corridors): way for opening in openings if (way := self._complete(opening, target))}
            ways = sorted(found.values(), key=lambda way: (way.least, way.moves))
            self._ways[origin, target] = ways[:WAYS]
        return self._ways[origin, target]

    def parkings(self, origin: Group, target: Group | None) -> list[Parking]:
        """Where a train can wait between two groups, or after one for good; nearest first."""
        options = ((group, self.ways(origin, group), self.ways(target or origin, group)) for group in self.groups)
        parkings = [Parking(group, ways_in, ways_out) for group, ways_in, ways_out in options if ways_in and ways_out]
        return sorted(parkings, key=lambda parking: parking.least)

    def _stay(self, in_side: int, onward: Corridor) -> int:
        return onward.turn if onward.out_side == in_side else self.min_stay

    def _floyd_warshall(self, corridors: list[Corridor]) -> None:
        size = len(self._node)
        least = np.full((size, size), UNBOUNDED, dtype=np.int64)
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
            through = least[:, via, None] + least[via]
            shorter = through < least
            least = np.where(shorter, through, least)
            greatest = np.where(shorter, greatest[:, via, None] + greatest[via], greatest)
            first = np.where(shorter, first[:, via, None], first)
        self._corridors = corridors
        self._least, self._greatest, self._first = least.tolist(), greatest.tolist(), first.tolist()

    def _complete(self, opening: list[Corridor], target: Group) -> Way | None:
        node = self._node[opening[-1].target, opening[-1].in_side]
        end = min(self._node[target, -1], self._node[target, 1], key=self._least[node].__getitem__)
        travel = sum(corridor.duration for corridor in opening)
        least = travel + sum(self._stay(a.in_side, b) for a, b in pairwise(opening)) + self._least[node][end]
        greatest = travel + sum(corridor.origin.longest for corridor in opening[1:]) + self._greatest[node][end]
        if least >= UNBOUNDED:
            return None
        corridors = list(opening)
        while node != end:
            corridors.append(self._corridors[self._first[node][end]])
            node = self._node[corridors[-1].target, corridors[-1].in_side]
        if any(corridor.target is opening[0].origin for corridor in corridors[:-1]):
            return None
        return Way(corridors, least, min(greatest, UNBOUNDED))
