"""Checks a timetable or a packing against its problem, one plain function a rule. It knows nothing of the solver."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from gare.saturation.model import Junction, JunctionTrain, SetPacking, Timetable
from gare.saturation.validation import ensure_valid_junction, ensure_valid_timetable


class SaturationViolation(NamedTuple):
    rule: str
    message: str
    trains: tuple[str, ...] = ()
    resource: str | None = None
    time: int | None = None


class CircuitUse(NamedTuple):
    circuit: str
    trains: int
    seconds: int  # blocked, by all its trains together


@dataclass(frozen=True)
class SaturationVerdict:
    """`circuits` has the busiest first. `categories` and `lines` count trains. A packing has none of the three."""

    objective: Fraction
    violations: list[SaturationViolation]
    categories: dict[str, int] = field(default_factory=dict)
    lines: Counter[str] = field(default_factory=Counter)
    circuits: list[CircuitUse] = field(default_factory=list)

    @property
    def feasible(self) -> bool:
        return not self.violations


class _Hold(NamedTuple):
    start: int
    end: int
    train: str


def check(junction: Junction, timetable: Timetable) -> SaturationVerdict:
    ensure_valid_junction(junction)
    ensure_valid_timetable(timetable)
    trains = sorted((train for train in timetable if train.route in junction.routes), key=lambda train: train.start)
    counted = Counter(junction.category_of(train.route).name for train in trains)
    holds = _holds(junction, trains)
    uses = [CircuitUse(name, len(own), sum(hold.end - hold.start for hold in own)) for name, own in holds.items()]
    return SaturationVerdict(
        objective=sum((junction.category_of(train.route).weight for train in trains), Fraction(0)),
        violations=[
            *_known_routes(junction, timetable),
            *_within_period(junction, trains),
            *_line_limits(junction, trains),
            *_one_train_a_circuit(holds),
            *_least_shares(junction, counted),
        ],
        categories={name: counted[name] for name in junction.categories},
        lines=Counter(junction.routes[train.route].line for train in trains),
        circuits=sorted(uses, key=lambda use: -use.seconds),
    )


def _holds(junction: Junction, trains: Timetable) -> dict[str, list[_Hold]]:
    holds = defaultdict(list)
    for train in trains:
        for blocking in junction.routes[train.route].blocking:
            holds[blocking.circuit].append(_Hold(train.start + blocking.start, train.start + blocking.end, train.id))
    return holds


def _known_routes(junction: Junction, timetable: Timetable) -> Iterator[SaturationViolation]:
    for train in timetable:
        if train.route not in junction.routes:
            message = f"{train.id} takes route {train.route}, which is not in this junction and scenario"
            yield SaturationViolation("route", message, (train.id,), train.route)


def _within_period(junction: Junction, trains: Timetable) -> Iterator[SaturationViolation]:
    for train in trains:
        if not 0 <= train.start <= junction.period:
            message = f"{train.id} starts at {train.start} s, outside the period from 0 to {junction.period} s"
            yield SaturationViolation("period", message, (train.id,), time=train.start)


def _line_limits(junction: Junction, trains: Timetable) -> Iterator[SaturationViolation]:
    """Equations 1 and 3. Trains a headway apart from time 0 also keep the earliest starts of equation 2."""
    by_line: dict[str, list[JunctionTrain]] = defaultdict(list)
    for train in trains:
        by_line[junction.routes[train.route].line].append(train)
    for name, own in by_line.items():
        line = junction.lines[name]
        if len(own) > junction.capacity(line):
            message = f"line {name} has {len(own)} trains, above its capacity of {junction.capacity(line)}"
            yield SaturationViolation("capacity", message, resource=name)
        for first, second in pairwise(own):
            if (gap := second.start - first.start) < line.headway:
                message = f"{second.id} follows {first.id} after {gap} s; line {name} needs {line.headway} s"
                yield SaturationViolation("headway", message, (first.id, second.id), name, second.start)


def _one_train_a_circuit(holds: dict[str, list[_Hold]]) -> Iterator[SaturationViolation]:
    """Equation 4. A circuit may be reserved in the very second in which it is freed."""
    for circuit, own in holds.items():
        holder, *later = sorted(own)
        for hold in later:
            if hold.start < holder.end:
                message = (
                    f"{hold.train} reserves circuit {circuit} at {hold.start} s, "
                    f"but {holder.train} blocks it until {holder.end} s"
                )
                yield SaturationViolation("circuit", message, (holder.train, hold.train), circuit, hold.start)
            if hold.end > holder.end:
                holder = hold


def _least_shares(junction: Junction, counted: Counter[str]) -> Iterator[SaturationViolation]:
    total = counted.total()
    for name, category in junction.categories.items():
        if counted[name] < category.min_share * total:
            message = f"{name} has {counted[name]} of {total} trains, below its share of {float(category.min_share):g}"
            yield SaturationViolation("share", message, resource=name)


def check_packing(problem: SetPacking, selected: Collection[int]) -> SaturationVerdict:
    """Messages count variables and constraints from 1, as the files do."""
    known = {variable for variable in selected if 0 <= variable < len(problem.weights)}
    violations = [
        SaturationViolation("variable", f"there is no variable {variable + 1}")
        for variable in selected
        if variable not in known
    ]
    for number, constraint in enumerate(problem.constraints, 1):
        if len(chosen := known.intersection(constraint)) > 1:
            listed = ", ".join(str(variable + 1) for variable in sorted(chosen))
            violations.append(SaturationViolation("constraint", f"constraint {number} has variables {listed} selected"))
    return SaturationVerdict(Fraction(sum(problem.weights[variable] for variable in known)), violations)
