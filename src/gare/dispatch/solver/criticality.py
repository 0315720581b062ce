"""Where the trains compete most, and what to decide there: the four steps of the paper's heuristic."""

import random
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from gare.dispatch.solver.domains import Domains

Branch = Callable[[], None]


class Decision(NamedTuple):
    """Branches in the order in which to try them; together they leave out no solution."""

    branches: tuple[Branch, ...]
    resource: str | None = None


class Demand(NamedTuple):
    """The chance that a task blocks a resource at an instant, if it starts anywhere in its window with equal chance."""

    earliest: int
    latest: int
    length: int
    chance: float

    def at(self, time: int) -> float:
        starts = min(time, self.latest) - max(self.earliest, time - self.length + 1) + 1
        return self.chance * starts / (self.latest - self.earliest + 1) if starts > 0 else 0.0

    def corners(self) -> tuple[int, int]:
        """The ends of the curve's plateau. A sum of curves is highest at one of their corners."""
        return self.earliest + self.length - 1, self.latest


class Peak(NamedTuple):
    """A resource at its most critical instant."""

    height: float
    demands: dict[int, float]
    conflicts: list[tuple[int, int]]


class Criticality:
    """A resource needs a decision only while two trains' tasks overlap on it at their earliest times."""

    def __init__(self, domains: Domains, rng: random.Random) -> None:
        self.domains = domains
        self.random = rng
        self.users: dict[str, list[int]] = defaultdict(list)
        for task, releases in enumerate(domains.releases):
            for resource in releases:
                self.users[resource].append(task)
        self.weight = dict.fromkeys(self.users, 1.0)  # grows where the search fails, so that a restart begins there
        self.peaks: dict[str, Peak] = {}

    def on_resources(self) -> Decision | None:
        """Order two tasks or take the resource from one, where the demand is highest. None if there is no conflict."""
        self._refresh()
        if not self.peaks:
            return None
        resource = max(self.peaks, key=lambda name: (self.peaks[name].height * self.weight[name], name))
        if forced := self._forced():
            return forced
        domains, (_, demands, conflicts) = self.domains, self.peaks[resource]

        def contention(pair: tuple[int, int]) -> float:
            return (demands[pair[0]] + demands[pair[1]]) / 2

        pair = max((each for each in conflicts if all(domains.sure[t] for t in each)), key=contention, default=None)
        movable = [task for each in conflicts for task in each if not domains.sure[task]]
        task = max(movable, key=demands.__getitem__, default=None)
        if task is not None and (pair is None or demands[task] > contention(pair)):
            return Decision((partial(domains.forbid, task), partial(domains.require, task)), resource)
        assert pair is not None
        first, second = pair if domains.slack(*pair) >= domains.slack(*pair[::-1]) else pair[::-1]
        return Decision((partial(domains.order, first, second), partial(domains.order, second, first)), resource)

    def on_routes(self) -> Decision | None:
        """At the earliest open fork, take the quickest branch that is least in the way. None if there is none."""
        domains = self.domains
        forks = (next((task for task in tasks if len(domains.nexts[task]) > 1), None) for tasks in domains.tasks)
        fork = min((task for task in forks if task is not None), key=domains.earliest.__getitem__, default=None)
        if fork is None:
            return None
        first, *others = domains.nexts[fork]  # only the first is sure to be a choice: the others may follow it
        branches = (partial(domains.require, first), partial(domains.forbid, first))
        wanted = self._drawback(first) <= min(map(self._drawback, others))
        return Decision(branches if wanted else branches[::-1])

    def _drawback(self, task: int) -> float:
        """Time lost to sure tasks on the same resources, less the margin that the task leaves; ties go at random."""
        domains = self.domains
        start, end = domains.earliest[task], domains.end(task)
        overlap = sum(
            max(0, min(end, domains.end(other)) - max(start, domains.earliest[other]) + domains.tick)
            for resource in domains.releases[task]
            for other in self.users[resource]
            if domains.sure[other] and domains.train[other] != domains.train[task]
        )
        return (overlap + start) / domains.tick - domains.latest[task] + self.random.random()

    def _forced(self) -> Decision | None:
        """Disjunctive propagation: a conflict that the windows leave one way out of, or none."""
        domains = self.domains
        for resource, peak in self.peaks.items():
            for one, other in peak.conflicts:
                if domains.sure[one] or domains.sure[other]:
                    ways = [way for way in ((one, other), (other, one)) if domains.slack(*way) >= 0]
                    if domains.sure[one] and domains.sure[other]:
                        if len(ways) < 2:
                            return Decision(tuple(partial(domains.order, *way) for way in ways), resource)
                    elif not ways:
                        return Decision((partial(domains.forbid, other if domains.sure[one] else one),), resource)
        return None

    def _refresh(self) -> None:
        domains = self.domains
        tasks = domains.touched.union(*(domains.previous[task] for task in domains.touched))
        domains.touched.clear()
        for resource in sorted({resource for task in tasks for resource in domains.releases[task]}):
            if peak := self._peak(resource):
                self.peaks[resource] = peak
            else:
                self.peaks.pop(resource, None)

    def _peak(self, resource: str) -> Peak | None:
        domains = self.domains
        spans = sorted(
            (domains.earliest[task], domains.after(domains.end(task), domains.releases[task][resource]), task)
            for task in self.users[resource]
            if domains.chance[task]
        )
        conflicts = []
        for index, (_, end, task) in enumerate(spans):
            while (index := index + 1) < len(spans) and spans[index][0] < end:
                if domains.train[task] != domains.train[spans[index][2]]:
                    conflicts.append((task, spans[index][2]))
        if not conflicts:
            return None

        curves = {}
        for start, end, task in spans:
            length = max(1, min((end - start) // domains.tick, domains.bounds.horizon))
            curves[task] = Demand(start // domains.tick, domains.latest[task], length, domains.chance[task])
        instants = {time for pair in conflicts for task in pair for time in curves[task].corners()}
        height, instant = max((sum(curve.at(time) for curve in curves.values()), time) for time in instants)
        return Peak(height, {task: curve.at(instant) for task, curve in curves.items()}, conflicts)
