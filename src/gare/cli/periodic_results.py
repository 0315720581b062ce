"""How `gare periodic` prints a timetable's verdict, or why there is no timetable."""

from shlex import quote
from typing import TYPE_CHECKING

import typer

from gare.cli.common import INFEASIBLE, print_json, warn
from gare.cli.listing import print_some

if TYPE_CHECKING:
    from gare.periodic.checker import PeriodicVerdict, PeriodicViolation
    from gare.periodic.model import Line, Timetable
    from gare.periodic.solver import PeriodicResult


def print_warnings(warnings: tuple[str, ...]) -> None:
    for warning in warnings:
        warn(warning)


def report(
    line: "Line", timetable: "Timetable", verdict: "PeriodicVerdict", facts: dict[str, object], as_json: bool
) -> None:
    from gare.io.times import format_duration as clock
    from gare.periodic.summary import patterns

    violations = verdict.violations
    series = [] if violations else patterns(line, timetable)
    if as_json:
        totals = {"feasible": not violations, "objective": timetable.total_journey, "trains": len(timetable.trains)}
        details = {"series": [one._asdict() for one in series], "violations": [one._asdict() for one in violations]}
        print_json(totals | facts | details | {"repeats": timetable.repeats, "warnings": verdict.warnings})
    elif violations:
        print("infeasible")
        _list(violations)
    else:
        total = f"{len(timetable.trains)} trains, total journey time {clock(timetable.total_journey)}"
        print(f"{facts.get('status', 'feasible')}: {total} ({timetable.total_journey} s)")
        for one in series:
            every = f" every {clock(one.period)}" if one.period else ""
            stops = ", ".join(f"{name} {seconds} s" for name, seconds in one.technical_stops.items())
            start = clock(one.first_departure)
            print(f"service {one.service or 'none'}, {one.trains} {one.direction} from {start}{every}")
            print(f"  journey {clock(one.journey)}; technical stops: {stops or 'none'}")
        print(
            "a day that repeats" if timetable.repeats else "taken as written: its trains set out over 24 hours or more"
        )
    if violations:
        raise typer.Exit(INFEASIBLE)


def report_failure(result: "PeriodicResult", facts: dict[str, object], as_json: bool) -> None:
    if as_json:
        advice, violations = ([one._asdict() for one in many] for many in (result.advice, result.violations))
        details = {"advice": advice, "violations": violations, "warnings": result.warnings}
        print_json({"feasible": False, "objective": None} | facts | details)
    elif result.violations:
        print("infeasible: the existing trains, which are never moved, break these rules")
        _list(result.violations)
    elif result.advice:
        print("infeasible; any one of these changes gives a timetable")
        for one in result.advice:
            option = f": --{one.setting} {quote(one.value)}" if one.value else ""
            print(f"  {one.message}{option}{'' if one.least else ' (less may do)'}")
    elif result.status == "infeasible":
        print("infeasible, and no change to one requirement was found to be enough; relax several")
    else:
        print("no timetable was found in the time given; raise -t")


def _list(violations: "tuple[PeriodicViolation, ...]") -> None:
    print_some([f"{f'line {one.line}: ' if one.line else ''}{one.rule}: {one.message}" for one in violations])
