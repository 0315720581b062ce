"""A junction as the solvers see it: numbered routes, and the start differences that two routes cannot have."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from gare.saturation.model import Blocking, Junction, JunctionTrain, Timetable

UNIT = 1000  # weights and shares are counted in thousandths


class TimedRoute(NamedTuple):
    start: int
    route: int


class JunctionTraffic:
    """`forbidden[r][q]` lists the closed ranges of start(q) - start(r) that conflict: the paper's relation Inc.

    With no stop (equation 9) that difference is all that matters. Routes that never meet have no entry.
    """

    def __init__(self, junction: Junction) -> None:
        self.junction = junction
        self.period = junction.period
        self.lines = list(junction.lines.values())
        self.routes = [junction.routes[name] for line in self.lines for name in line.routes]
        self.line_of = [number for number, line in enumerate(self.lines) for _ in line.routes]
        self.routes_of = [[r for r, own in enumerate(self.line_of) if own == line] for line in range(len(self.lines))]
        self.capacity = [junction.capacity(line) for line in self.lines]
        names = list(junction.categories)
        self.category_of = [names.index(self.lines[line].category) for line in self.line_of]
        self.weight = [int(junction.category_of(route.name).weight * UNIT) for route in self.routes]
        self.min_share = [int(category.min_share * UNIT) for category in junction.categories.values()]
        self.forbidden = self._conflicts()

    def _conflicts(self) -> list[dict[int, list[tuple[int, int]]]]:
        ranges: list[dict[int, set[tuple[int, int]]]] = [defaultdict(set) for _ in self.routes]
        users: dict[str, list[tuple[int, Blocking]]] = defaultdict(list)
        for r, route in enumerate(self.routes):
            for blocking in route.blocking:
                users[blocking.circuit].append((r, blocking))
        for sharing in users.values():
            for (r, first), (q, second) in product(sharing, repeat=2):
                ranges[r][q].add((first.start - second.end + 1, first.end - second.start - 1))
        for line, routes in zip(self.lines, self.routes_of, strict=True):
            for r, q in product(routes, repeat=2):
                ranges[r][q].add((1 - line.headway, line.headway - 1))
        return [{q: _merged(found) for q, found in sorted(row.items())} for row in ranges]

    def value(self, runs: Sequence[TimedRoute]) -> int:
        return sum(self.weight[run.route] for run in runs)

    def trimmed(self, runs: Sequence[TimedRoute]) -> list[TimedRoute]:
        """Drop the last trains of any line above its capacity, then of the categories that crowd out a least share."""
        carried: Counter[int] = Counter()
        by_category: list[list[TimedRoute]] = [[] for _ in self.min_share]
        for run in sorted(runs):
            line = self.line_of[run.route]
            carried[line] += 1
            if carried[line] <= self.capacity[line]:
                by_category[self.category_of[run.route]].append(run)
        for total in range(sum(map(len, by_category)), 0, -1):
            needed = [-(-share * total // UNIT) for share in self.min_share]
            if sum(needed) <= total and all(len(own) >= need for own, need in zip(by_category, needed, strict=True)):
                kept = [run for own, need in zip(by_category, needed, strict=True) for run in own[:need]]
                spare = [run for own, need in zip(by_category, needed, strict=True) for run in own[need:]]
                return sorted(kept + sorted(spare, key=lambda run: -self.weight[run.route])[: total - len(kept)])
        return []

    def timetable(self, runs: Sequence[TimedRoute]) -> Timetable:
        """Trains in order of start, each named by its line and its rank there."""
        carried: Counter[str] = Counter()
        trains = []
        for start, r in sorted(runs):
            route = self.routes[r]
            carried[route.line] += 1
            trains.append(JunctionTrain(f"{route.line}.{carried[route.line]}", route.name, start))
        return tuple(trains)


def _merged(ranges: set[tuple[int, int]]) -> list[tuple[int, int]]:
    merged: list[tuple[int, int]] = []
    for low, high in sorted(ranges):
        if merged and low <= merged[-1][1] + 1:
            merged[-1] = merged[-1][0], max(high, merged[-1][1])
        else:
            merged.append((low, high))
    return merged
