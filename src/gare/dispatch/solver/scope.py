"""The part of a problem that is handed to CP-SAT: all of it, or a few trains among others that keep their plans."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from gare.dispatch.model import Solution
from gare.dispatch.solver.bounds import Bounds, TimeWindows

Task = tuple[int, int]  # a train and one of its operations


class Claim(NamedTuple):
    """The span within which a task may block a resource."""

    earliest: int
    latest: float
    task: Task
    release_time: int


@dataclass(frozen=True)
class Scope:
    bounds: Bounds
    ceiling: int | None
    windows: list[TimeWindows]
    kept: dict[Task, int] = field(default_factory=dict)  # tasks that keep their order, and their positions in it

    @classmethod
    def whole(cls, bounds: Bounds, ceiling: int | None) -> "Scope":
        return cls(bounds, ceiling, [bounds.windows(train, ceiling) for train in range(len(bounds.alone))])

    @classmethod
    def around(cls, bounds: Bounds, solution: Solution, ceiling: int | None, free: Collection[int]) -> "Scope":
        """The other trains keep their routes and their order, and may move by a quarter of a journey."""
        margin = bounds.journey // 4 + 1
        widest = cls.whole(bounds, ceiling).windows
        windows: list[TimeWindows] = [{} for _ in widest]
        kept = {}
        exits = {}
        for position, (time, train, operation) in enumerate(solution.events):
            exits[train] = time
            if train not in free and operation in widest[train]:
                earliest, latest = widest[train][operation]
                earliest = max(earliest, min(latest, time - margin))
                windows[train][operation] = (earliest, min(latest, time + margin))
                kept[train, operation] = position
        for train in free:
            alone = bounds.alone[train].earliest
            late = exits[train] - alone[len(bounds.problem.trains[train]) - 1] + 2 * margin
            windows[train] = {op: (low, min(high, low + late)) for op, (low, high) in widest[train].items()}
        return cls(bounds, ceiling, windows, kept)

    def successors(self, task: Task) -> list[int]:
        train, operation = task
        successors = self.bounds.problem.trains[train][operation].successors
        return sorted({successor for successor in successors if successor in self.windows[train]})

    def clashes(self) -> Iterator[tuple[Claim, Claim]]:
        """The claims of two trains on one resource that may overlap or touch."""
        claims: dict[str, list[Claim]] = defaultdict(list)
        for train, windows in enumerate(self.windows):
            for number, (earliest, _) in windows.items():
                end = max((windows[each][1] for each in self.successors((train, number))), default=float("inf"))
                for name, release_time in self.bounds.problem.trains[train][number].resources:
                    claims[name].append(Claim(earliest, end + release_time, (train, number), release_time))
        for group in claims.values():
            active: list[Claim] = []
            for claim in sorted(group):
                active = [other for other in active if other.latest >= claim.earliest]
                yield from ((other, claim) for other in active if other.task[0] != claim.task[0])
                active.append(claim)

    def is_within(self, pairs: int) -> bool:
        return all(count < pairs for count, _ in enumerate(self.clashes()))
