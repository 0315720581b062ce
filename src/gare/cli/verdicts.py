"""What the commands on a ROADEF instance share: `--set`, loading it, and telling a verdict."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gare.cli.common import warn
from gare.errors import Fault, InputError

if TYPE_CHECKING:
    from fractions import Fraction

    from gare.checker import Verdict, Violation
    from gare.model import Instance

InstancePath = Annotated[
    Path, typer.Argument(metavar="INSTANCE", readable=False, help="A folder, a zip or an inputData.csv.")
]
PlanPath = Annotated[Path, typer.Argument(metavar="PLAN", readable=False, help="A plan in the competition's format.")]
Overrides = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Override a parameter, such as uncovCost=500. May be repeated."),
]


def parse_overrides(settings: Sequence[str] | None) -> dict[str, str]:
    """The values of `--set`."""
    pairs = [setting.partition("=") for setting in settings or ()]
    if faults := [Fault(f"expected NAME=VALUE, found {name!r}", "--set") for name, sign, _ in pairs if not sign]:
        raise InputError(*faults)
    values: dict[str, str] = {}
    for name, _, value in pairs:
        if values.setdefault(name, value) != value:
            raise InputError(Fault(f"{name} is given twice, as {values[name]!r} and {value!r}; give it once", "--set"))
    return values


def load_instance(path: str | Path, settings: Sequence[str] | None = None) -> Instance:
    """Read an instance under `--set`, and print its warnings."""
    from gare.io.instance_file import read_instance

    instance = read_instance(path, parse_overrides(settings))
    for warning in instance.warnings:
        warn(warning)
    return instance


def verdict_json(verdict: Verdict) -> dict[str, object]:
    from gare.io.times import format_time

    return {
        "feasible": verdict.feasible,
        "objective": float(verdict.objective),
        "objective_per_event": float(verdict.objective_per_event),
        "departures": verdict.departures,
        "trains": verdict.trains,
        "summary": verdict.summary._asdict(),
        "costs": {term: float(cost) for term, cost in verdict.costs.items()},
        "violations": [v._asdict() | {"time": format_time(v.time)} for v in verdict.violations],
        "doubts": verdict.doubts,
    }


def print_verdict(instance: Instance, verdict: Verdict) -> None:
    """The violations, then what a planner asks first, what is covered, the cost by term and what is in doubt."""
    for violation in verdict.violations:
        print(_violation_line(violation))
    count = len(verdict.violations)
    print("feasible" if verdict.feasible else f"infeasible: {count:,} violation{'s' * (count > 1)}")
    if instance.is_operating:
        for name, figure in verdict.summary.told().items():
            print(f"  {name:<22}{figure:>6}")
    trains = len(instance.arrivals) + len(instance.initial_trains)
    covered = f"{verdict.departures:,} of {len(instance.departures):,} departures covered"
    print(f"{covered}, {verdict.trains:,} of {trains:,} trains used")
    for term, cost in (*verdict.costs.items(), ("objective", verdict.objective)):
        print(f"  {term:<12}{money(cost):>16}")
    if verdict.objective_per_event != verdict.objective:
        print(f"with coupling charged for each train (the statement's formula): {money(verdict.objective_per_event)}")
    if any(verdict.doubts.values()):
        counts = ", ".join(f"{count:,} on {rule}" for rule, count in verdict.doubts.items())
        print(f"trains that rest on a reading which --strict refuses: {counts}")


def _violation_line(violation: Violation) -> str:
    from gare.io.times import format_time

    line = f"line {violation.line}, " if violation.line else ""
    return f"rule {violation.rule}, {line}{format_time(violation.time)}, {violation.resource}: {violation.message}"


def money(cost: Fraction) -> str:
    return f"{float(round(cost, 2)):,.2f}"
