"""What the checker finds."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, Self

from gare.model import Event


class Violation(NamedTuple):
    rule: str  # the statement's section, such as "4.3.11", or a strict rule, "S1" to "S4"
    message: str
    trains: tuple[str, ...]
    resource: str
    time: int
    line: int | None  # in the plan's file, if it was read from one

    @classmethod
    def at(cls, event: Event, rule: str, trains: Iterable[str], message: str) -> Self:
        return cls(rule, message, tuple(dict.fromkeys(trains)), event.resource, event.time, event.line)


@dataclass(frozen=True, slots=True)
class Verdict:
    violations: tuple[Violation, ...]
    costs: dict[str, Fraction]  # uncovered, maintenance, coupling, dwell, platform, reuse
    coupling_per_event: Fraction  # the coupling term, were each train of an operation charged
    departures: int  # covered
    trains: int  # used
    doubts: dict[str, int] = field(default_factory=dict)  # for each of S1 to S4, the trains that break it

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def objective(self) -> Fraction:
        return sum(self.costs.values(), Fraction(0))

    @property
    def objective_per_event(self) -> Fraction:
        """The objective under the statement's formula, which sums junctions and disjunctions over events."""
        return self.objective - self.costs["coupling"] + self.coupling_per_event
