"""The part of the old plan that stands."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from gare.model import Plan


@dataclass(frozen=True)
class History:
    """A train's rows before its own *now* are its past. With a now of 0 it has none."""

    plan: Plan  # the old one, in which a move under way may have been given another end
    now: int = 0  # of most trains
    nows: Mapping[str, int] = field(default_factory=dict)  # of the others
    standing: Mapping[str, int] = field(default_factory=dict)  # the trains that do not move before then
    diverted: frozenset[str] = frozenset()
    dead_ends: frozenset[tuple[str, str]] = frozenset()  # a train, and a stop that it is no use diverting it to

    def now_of(self, train: str) -> int:
        return self.nows.get(train, self.now)

    def rewound(self, trains: Iterable[str], time: int) -> Self:
        """What they did from this instant on was only expected."""
        return replace(self, nows={**self.nows, **{train: max(0, min(time, self.now_of(train))) for train in trains}})

    def disturbed(self, new: Plan, keep: frozenset[str]) -> list[str]:
        """The trains whose past differs, or that are kept and differ. It goes by the rows, and trusts no solver."""
        old = self.plan

        def fixed(plan: Plan, train: str) -> list[tuple[object, ...]]:
            now, events = self.now_of(train), plan.schedules.get(train, ())
            return [event[:-1] for event in events if train in keep or (now and event.time < now)]

        trains = (
            name for name in {**old.schedules, **new.schedules} if old.schedules.get(name) != new.schedules.get(name)
        )
        return [train for train in trains if fixed(old, train) != fixed(new, train)]
