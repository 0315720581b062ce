"""`gare periodic`: periodic timetables for a single-track line."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gare.cli.common import INFEASIBLE, AsJson, Seed, TimeLimit, command_group, print_json
from gare.cli.listing import print_some
from gare.io.output import ensure_all_writable
from gare.runtime.deadline import Deadline

if TYPE_CHECKING:
    from gare.periodic.checker import Violation
    from gare.periodic.model import Line, Timetable
    from gare.periodic.solver import Result

app = command_group(
    "Periodic timetables for a single-track line.\n\n\b\n"
    "Example: gare periodic solve instances/line/invented.csv --trains 75 --frequency 90 -o t.csv"
)

_CLOSING = 0.3  # seconds kept back for checking, writing and exiting
_CLOSING_A_CALL = 3e-5
_DRAWING = 1.0


def _setting(metavar: str, description: str) -> object:
    return typer.Option(metavar=metavar, help=description)


LineFile = Annotated[Path, typer.Argument(metavar="LINE", help="The line, as CSV.")]
Diagram = Annotated[Path | None, typer.Option(metavar="FILE.html", help="Draw the running map.")]
Type = Annotated[str | None, typer.Option("--type", metavar="NAME", help="Train type.  [default: the line's first]")]
Stop = Annotated[list[str] | None, _setting("[LOCATION=]MIN", "Commercial stop there, or everywhere; repeatable.")]
Slack = Annotated[str | None, _setting("PERCENT", "Greatest delay over the least journey time.  [default: 20]")]
Reception = Annotated[str | None, _setting("MIN", "Between the arrivals of two crossing trains.  [default: 1]")]
Expedition = Annotated[str | None, _setting("MIN", "From the second arrival until the first leaves.  [default: 1]")]
Headway = Annotated[str | None, _setting("MIN", "Between trains of one direction.  [default: 2]")]
OneWay = Annotated[str | None, _setting("...", "The same, for one direction.")]
OneWayStop = Annotated[list[str] | None, _setting("...", "The same, for one direction.")]


@app.command()
def solve(
    context: typer.Context,
    line_file: LineFile,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The timetable to write.")],
    trains: Annotated[str | None, _setting("N", "Trains each way.  [default: 10; with --into, 1]")] = None,
    trains_down: OneWay = None,
    trains_up: OneWay = None,
    frequency: Annotated[str | None, _setting("MIN[..MIN]", "The period, or its range.  [default: 90]")] = None,
    window: Annotated[str | None, _setting("HH:MM..HH:MM", "First departure.  [default: a period from 06:00]")] = None,
    window_down: OneWay = None,
    window_up: OneWay = None,
    type: Type = None,
    type_down: OneWay = None,
    type_up: OneWay = None,
    stop: Stop = None,
    stop_down: OneWayStop = None,
    stop_up: OneWayStop = None,
    slack: Slack = None,
    reception: Reception = None,
    expedition: Expedition = None,
    headway: Headway = None,
    into: Annotated[Path | None, _setting("TIMETABLE", "Insert the trains into this timetable.")] = None,
    close: Annotated[list[str] | None, _setting("A..B@HH:MM..HH:MM", "Close sections; repeatable.")] = None,
    method: Annotated[str, _setting("NAME", "auto, shift, full, filter1, filter2 or incremental.")] = "auto",
    time_limit: TimeLimit = 60,
    seed: Seed = 0,
    diagram: Diagram = None,
    as_json: AsJson = False,
) -> None:
    """Make the timetable of least total journey time, or insert trains into one.

    Durations are minutes (90, 1.5) or seconds (45s).

    \b
    Example: gare periodic solve instances/line/invented.csv --trains 75 --frequency 90 -o t.csv
    """
    from gare import periodic

    line = periodic.read_line(line_file)
    existing = periodic.read_timetable(line, into) if into else None
    problem = periodic.make_problem(line, existing, **_settings(context))
    ensure_all_writable([output, diagram], [line_file])
    ensure_all_writable([diagram], [into])  # the output may replace the timetable that it adds to

    count = len(problem.existing.trains) + sum(series.trains for series in problem.request.series.values())
    closing = _CLOSING + _CLOSING_A_CALL * count * len(line.locations) + (_DRAWING if diagram else 0)
    deadline = Deadline.for_process(time_limit)
    deadline.reserve(min(closing, time_limit / 4))
    with deadline.stopped_by_signals():
        result = periodic.solve(problem, deadline, seed=seed, method=method)

    facts = {
        "status": result.status,
        "optimal": result.status == "optimal",
        "method": method,
        "seconds": round(deadline.elapsed(), 3),
    }
    if not result.timetable:
        _report_failure(result, facts, as_json)
        raise typer.Exit(INFEASIBLE)
    violations = periodic.check(line, result.timetable).violations
    if not violations:
        periodic.write_timetable(line, result.timetable, output)
        _draw(line, result.timetable, diagram)
    _report(line, result.timetable, violations, facts, as_json)


@app.command()
def check(
    line_file: LineFile,
    timetable_file: Annotated[Path, typer.Argument(metavar="TIMETABLE", help="The timetable, as CSV.")],
    diagram: Diagram = None,
    as_json: AsJson = False,
) -> None:
    """Check a timetable against the line and the request it carries.

    \b
    Example: gare periodic check instances/line/invented.csv instances/line/invented-timetable.csv --diagram t.html
    """
    from gare import periodic

    line = periodic.read_line(line_file)
    timetable = periodic.read_timetable(line, timetable_file)
    ensure_all_writable([diagram], [line_file, timetable_file])
    _draw(line, timetable, diagram)
    _report(line, timetable, periodic.check(line, timetable).violations, {}, as_json)


@app.command()
def capacity(
    context: typer.Context,
    line_file: LineFile,
    type: Type = None,
    type_down: OneWay = None,
    type_up: OneWay = None,
    stop: Stop = None,
    stop_down: OneWayStop = None,
    stop_up: OneWayStop = None,
    slack: Slack = None,
    reception: Reception = None,
    expedition: Expedition = None,
    headway: Headway = None,
    time_limit: TimeLimit = 60,
    seed: Seed = 0,
    as_json: AsJson = False,
) -> None:
    """Find the shortest period at which trains can run both ways without end.

    \b
    Example: gare periodic capacity instances/line/invented.csv --stop 1 --slack 30
    """
    from gare import periodic
    from gare.io.times import format_duration as clock
    from gare.periodic.io.values import format_minutes

    problem = periodic.make_problem(periodic.read_line(line_file), None, **_settings(context))
    deadline = Deadline.for_process(time_limit)
    deadline.reserve(min(_CLOSING, time_limit / 4))
    with deadline.stopped_by_signals():
        found = periodic.capacity(problem, deadline, seed=seed)
    if as_json:
        print_json(vars(found) | {"trains_per_hour": 3600 / found.period})
        return
    proof = "" if found.optimal else ", not proved shortest"
    print(f"shortest period {clock(found.period)} (--frequency {format_minutes(found.period)}){proof}")
    print(f"{3600 / found.period:.2f} trains an hour each way")
    if found.bottleneck:
        print(f"bottleneck {found.bottleneck}; no slack gives a period under {clock(found.lower_bound)}")


def _settings(context: typer.Context) -> dict[str, object]:
    """The options that belong to the request."""
    from gare.periodic.io.settings import OF_REQUEST, OF_TIMETABLE

    return {
        name: value for name, value in context.params.items() if name.replace("_", "-") in OF_REQUEST + OF_TIMETABLE
    }


def _draw(line: "Line", timetable: "Timetable", path: Path | None) -> None:
    if path:
        from gare.periodic.io.running_map import write_running_map

        write_running_map(line, timetable, path)


def _report(
    line: "Line", timetable: "Timetable", violations: "tuple[Violation, ...]", facts: dict[str, object], as_json: bool
) -> None:
    from gare.io.times import format_duration as clock
    from gare.periodic.summary import patterns

    series = [] if violations else patterns(line, timetable)
    if as_json:
        verdict = {"feasible": not violations, "objective": timetable.total_journey, "trains": len(timetable.trains)}
        details = {"series": [one._asdict() for one in series], "violations": [one._asdict() for one in violations]}
        print_json(verdict | facts | details)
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
    if violations:
        raise typer.Exit(INFEASIBLE)


def _report_failure(result: "Result", facts: dict[str, object], as_json: bool) -> None:
    from shlex import quote

    if as_json:
        advice, violations = ([one._asdict() for one in many] for many in (result.advice, result.violations))
        print_json({"feasible": False, "objective": None} | facts | {"advice": advice, "violations": violations})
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


def _list(violations: "tuple[Violation, ...]") -> None:
    print_some([f"{f'line {one.line}: ' if one.line else ''}{one.rule}: {one.message}" for one in violations])
