"""What the checker finds."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, Self

from gare.model import Event


class Violation(NamedTuple):
    rule: str  # the statement's section, such as "4.3.11", a strict rule, "S1" to "S4", or "O1" to "O7"
    message: str
    trains: tuple[str, ...]
    resource: str
    time: int
    line: int | None  # in the plan's file, if it was read from one

    @classmethod
    def at(cls, event: Event, rule: str, trains: Iterable[str], message: str) -> Self:
        return cls(rule, message, tuple(dict.fromkeys(trains)), event.resource, event.time, event.line)


class Summary(NamedTuple):
    """What a planner asks first. A train is a service here: an arrival or a departure, whatever its units."""

    cancelled: int = 0
    short_of_units: int = 0
    held: int = 0
    minutes_held: float = 0.0
    platform_changes: int = 0
    turnarounds_broken: int = 0
    shunting_moves: int = 0

    def told(self) -> dict[str, str]:
        """The figures under their names, for a terminal or a page."""
        minutes = f"{self.minutes_held:,.1f}".removesuffix(".0")
        return {
            "trains cancelled": f"{self.cancelled:,}",
            "trains short of units": f"{self.short_of_units:,}",
            "trains held": f"{self.held:,}",
            "minutes held": minutes,
            "platform changes": f"{self.platform_changes:,}",
            "turnarounds broken": f"{self.turnarounds_broken:,}",
            "shunting moves": f"{self.shunting_moves:,}",
        }


@dataclass(frozen=True, slots=True)
class Verdict:
    violations: tuple[Violation, ...]
    costs: dict[str, Fraction]  # uncovered, maintenance, coupling, dwell, platform, reuse; hold, shunting
    coupling_per_event: Fraction  # the coupling term, were each train of an operation charged
    departures: int  # covered
    trains: int  # used
    doubts: dict[str, int] = field(default_factory=dict)  # for each of S1 to S4, the trains that break it
    summary: Summary = field(default_factory=Summary)

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def is_operating(self) -> bool:
        """Whether the instance was judged by the operating rules."""
        return "hold" in self.costs

    @property
    def objective(self) -> Fraction:
        return sum(self.costs.values(), Fraction(0))

    @property
    def objective_per_event(self) -> Fraction:
        """The objective under the statement's formula, which sums junctions and disjunctions over events."""
        return self.objective - self.costs["coupling"] + self.coupling_per_event
