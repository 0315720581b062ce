"""`gare periodic`: periodic timetables for a single-track line."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gare.cli.common import INFEASIBLE, AsJson, Seed, TimeLimit, command_group, print_json
from gare.cli.periodic_results import print_warnings, report, report_failure
from gare.cli.running import claim_outputs, run_for_command
from gare.io.output import ensure_all_writable
from gare.runtime.deadline import Deadline

if TYPE_CHECKING:
    from gare.periodic.checker import PeriodicVerdict
    from gare.periodic.model import Line, Timetable
    from gare.periodic.solver.schedule import SeriesTimes

app = command_group(
    "Periodic timetables for a single-track line.\n\n\b\n"
    "Example: gare periodic solve instances/line/invented.csv --trains 75 --frequency 90 -o t.csv"
)

_CLOSING = 0.3  # seconds kept back for checking, writing and exiting
_CLOSING_A_CALL = 3e-5
_DRAWING = 1.0
_CLOSE = "Close sections every day, or on one: 'A..B@d2 10:45..11:30'; repeatable."


def _setting(metavar: str, description: str) -> object:
    return typer.Option(metavar=metavar, help=description)


LineFile = Annotated[Path, typer.Argument(metavar="LINE", help="The line, as CSV.")]
TimetableFile = Annotated[Path, typer.Argument(metavar="TIMETABLE", help="The timetable, as CSV.")]
Diagram = Annotated[Path | None, typer.Option(metavar="FILE.html", readable=False, help="Draw the running map.")]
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
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FILE", readable=False, help="The timetable to write; - is stdout."),
    ],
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
    close: Annotated[list[str] | None, _setting("A..B@HH:MM..HH:MM", _CLOSE)] = None,
    method: Annotated[str, _setting("NAME", "auto, shift, full, filter1, filter2 or incremental.")] = "auto",
    time_limit: TimeLimit = 60,
    seed: Seed = 0,
    diagram: Diagram = None,
    as_json: AsJson = False,
) -> None:
    """Make the timetable of least total journey time, or insert trains into one.

    Durations are minutes (90, 1.5) or seconds (45s). The best timetable so far is written as the run goes; Ctrl-C
    finishes with it.

    \b
    Example: gare periodic solve instances/line/invented.csv --trains 75 --frequency 90 -o t.csv
    """
    deadline = Deadline.for_process(time_limit)
    with deadline.stopped_by_signals():
        from gare import periodic
        from gare.periodic.model import PeriodicMethod
        from gare.periodic.solver import solve_by
        from gare.runtime.arguments import choice
        from gare.runtime.libraries import load_ortools

        claim_outputs([output, diagram], [line_file], as_json)
        ensure_all_writable([diagram], [into])  # the output may replace the timetable that it adds to
        line = periodic.read_line(line_file)
        existing = periodic.read_timetable(line, into) if into else None
        problem = periodic.make_problem(line, existing, **_settings(context))
        chosen = choice("method", method, PeriodicMethod)
        print_warnings(problem.existing.assumptions)

        count = len(problem.existing.trains) + sum(series.trains for series in problem.request.series.values())
        closing = _CLOSING + _CLOSING_A_CALL * count * len(line.locations) + (_DRAWING if diagram else 0)
        deadline.reserve(min(closing, time_limit / 4))

        def save(schedule: "SeriesTimes", path: Path) -> None:
            if deadline.remaining() > closing:
                _check_and_write(line, schedule.timetable(problem), path)

        with run_for_command(deadline, seed, output, save) as run:
            result = solve_by(problem, run, chosen, load_ortools())
        facts = {
            "status": result.status,
            "optimal": result.status == "optimal",
            "method": method,
            "seconds": round(deadline.elapsed(), 3),
        }
        if not result.timetable:
            report_failure(result, facts, as_json)
            raise typer.Exit(INFEASIBLE)
        if (verdict := _check_and_write(line, result.timetable, output)).feasible:
            _draw(line, result.timetable, diagram)
    report(line, result.timetable, verdict, facts, as_json)


@app.command()
def check(
    line_file: LineFile,
    timetable_file: TimetableFile,
    diagram: Diagram = None,
    as_json: AsJson = False,
) -> None:
    """Check a timetable against the line and the request it carries.

    \b
    Example: gare periodic check instances/line/invented.csv instances/line/invented-timetable.csv --diagram t.html
    """
    from gare import periodic

    claim_outputs([diagram], [line_file, timetable_file], as_json)
    line = periodic.read_line(line_file)
    timetable = periodic.read_timetable(line, timetable_file)
    print_warnings(timetable.assumptions)
    _draw(line, timetable, diagram)
    report(line, timetable, periodic.check(line, timetable), {}, as_json)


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
    deadline = Deadline.for_process(time_limit)
    deadline.reserve(min(_CLOSING, time_limit / 4))
    with deadline.stopped_by_signals():
        from gare import periodic
        from gare.io.times import format_duration as clock
        from gare.periodic.io.values import format_minutes

        problem = periodic.make_problem(periodic.read_line(line_file), None, **_settings(context))
        print_warnings(problem.existing.assumptions)
        found = periodic.capacity(problem, deadline, seed=seed)
    if as_json:
        types = {way.value: series.type for way, series in problem.request.series.items()}
        print_json(vars(found) | {"trains_per_hour": 3600 / found.period, "types": types})
        return
    proof = "" if found.optimal else ", not proved shortest"
    print(f"shortest period {clock(found.period)} (--frequency {format_minutes(found.period)}){proof}")
    print(f"{3600 / found.period:.2f} trains an hour each way")
    if found.bottleneck:
        print(f"bottleneck {found.bottleneck}; no slack gives a period under {clock(found.lower_bound)}")


@app.command()
def edit(
    line_file: LineFile,
    timetable_file: TimetableFile,
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="Port on 127.0.0.1; 0 is any free one.")] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the page's address.")] = False,
) -> None:
    """Edit a timetable on its running map, in the browser, with every change checked.

    The first line printed is the page's address. Ctrl-C ends the editor.

    \b
    Example: gare periodic edit instances/line/invented.csv instances/line/invented-timetable.csv
    """
    from gare import periodic
    from gare.cli.periodic_editor import run_editor
    from gare.periodic.editor.draft import EditedTimetable

    draft = EditedTimetable(
        periodic.read_line(line_file), timetable_file.absolute() if str(timetable_file) == "-" else timetable_file
    )
    ensure_all_writable([draft.path], [line_file])
    run_editor(draft, port, browser=not no_browser)


def _check_and_write(line: "Line", timetable: "Timetable", path: Path) -> "PeriodicVerdict":
    from gare import periodic

    if (verdict := periodic.check(line, timetable)).feasible:
        periodic.write_timetable(line, timetable, path)
    return verdict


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
