"""A problem as it is handed to CP-SAT: the time windows that a ceiling on the cost leaves, and who may clash."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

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

    @classmethod
    def whole(cls, bounds: Bounds, ceiling: int | None) -> "Scope":
        return cls(bounds, ceiling, [bounds.windows(train, ceiling) for train in range(len(bounds.alone))])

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
