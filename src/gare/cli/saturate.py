"""`gare saturate`: how many trains a junction can take."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from gare.cli.common import (
    INFEASIBLE,
    TIME_LIMIT,
    AsJson,
    Iterations,
    Seed,
    TimeLimit,
    Workers,
    command_group,
    print_json,
    warn,
    warn_if_interpreted,
)
from gare.cli.listing import print_some
from gare.cli.running import claim_outputs, run_for_command
from gare.errors import Fault, InputError
from gare.io.output import ensure_all_writable, make_folder
from gare.runtime.budget import Effort
from gare.runtime.deadline import Deadline

if TYPE_CHECKING:
    from gare.saturation.model import Junction, SetPacking, Timetable

app = command_group(
    "Find how many trains a junction can take, or solve a set packing problem.\n\n\b\n"
    "Example: gare saturate solve instances/junction/gonesse.toml -o timetable.json --min-share Freight=15%"
)

_FINISH = 1.2  # seconds kept back to check, write and exit: unloading OR-Tools is slow on a busy machine
_DRAW = 0.7  # and to draw

Problem = Annotated[Path, typer.Argument(metavar="PROBLEM", help="A junction file or a set packing file.")]
Method = Annotated[Literal["hybrid", "greedy", "grasp"], typer.Option(help="The last two are the paper's.")]
Scenario = Annotated[str | None, typer.Option(metavar="NAME", help="Run only the lines of this scenario.")]
Weights = Annotated[
    list[str] | None, typer.Option("--weight", metavar="CATEGORY=NUMBER", help="What a train counts for. Repeatable.")
]
Shares = Annotated[
    list[str] | None,
    typer.Option("--min-share", metavar="CATEGORY=SHARE", help="Least part of all trains, as 0.2 or 20%. Repeatable."),
]
Granularity = Annotated[int, typer.Option(min=1, max=86_400, metavar="SECONDS", help="Step of the packing's shifts.")]
Headway = Annotated[
    Literal["exact", "rounded"], typer.Option(help="The packing's trains are due every headway, or that rounded down.")
]
Diagram = Annotated[Path | None, typer.Option(metavar="FILE.html", help="Write the blocking-time diagram.")]


@app.command()
def solve(
    problem: Problem,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The timetable or solution, in JSON.")],
    time_limit: Annotated[float | None, TIME_LIMIT] = None,
    seed: Seed = 0,
    method: Method = "hybrid",
    workers: Workers = None,
    iterations: Iterations = None,
    scenario: Scenario = None,
    weights: Weights = None,
    shares: Shares = None,
    granularity: Granularity = 30,
    headway: Headway = "exact",
    diagram: Diagram = None,
    as_json: AsJson = False,
) -> None:
    """Saturate a junction, or solve a set packing problem.

    The time limit is 10 s unless --iterations is given.
    The best so far is written as the run goes; Ctrl-C finishes with it.

    \b
    Example: gare saturate solve instances/junction/gonesse.toml -o timetable.json --min-share Freight=15%
    """
    from gare.saturation.model import DEFAULT_SECONDS, Junction

    effort = Effort.checked(workers, iterations, method, "hybrid")
    time_limit = time_limit or effort.default_seconds(DEFAULT_SECONDS)
    deadline = Deadline.for_process(time_limit)
    deadline.reserve(min(time_limit / 4, _FINISH) + (min(time_limit / 4, _DRAW) if diagram else 0))
    claim_outputs([output, diagram], [problem], as_json)
    read = _read(problem, scenario, weights, shares, diagram)
    warn_if_interpreted()
    with deadline.stopped_by_signals():
        if isinstance(read, Junction):
            timetable, summary = _saturate(read, output, deadline, method, seed, granularity, headway, effort)
            _draw(read, timetable, diagram)
        else:
            summary = _pack(read, output, deadline, method, seed, effort)
    _report(summary | {"method": method, "seconds": round(deadline.elapsed(), 3)}, as_json)


@app.command()
def check(
    problem: Problem,
    solution: Annotated[Path, typer.Argument(metavar="FILE", help="The timetable or solution.")],
    scenario: Scenario = None,
    weights: Weights = None,
    shares: Shares = None,
    diagram: Diagram = None,
    as_json: AsJson = False,
) -> None:
    """Check a timetable or a set packing solution, independently of the solver.

    \b
    Example: gare saturate check instances/junction/crossing.toml instances/dispatch/crossing-timetable.json
    """
    from gare import saturation
    from gare.saturation.checker import check_packing
    from gare.saturation.io.packing import read_selection
    from gare.saturation.model import Junction
    from gare.saturation.summary import summarise

    claim_outputs([diagram], [problem, solution], as_json)
    read = _read(problem, scenario, weights, shares, diagram)
    if isinstance(read, Junction):
        timetable = saturation.read_timetable(solution)
        _draw(read, timetable, diagram)
        _report(summarise(saturation.check(read, timetable), read), as_json)
    else:
        _report(summarise(check_packing(read, read_selection(solution))), as_json)


@app.command()
def compare(
    junctions: Annotated[list[Path], typer.Argument(metavar="JUNCTION...", help="One file for each layout.")],
    scenarios: Annotated[
        list[str] | None,
        typer.Option(
            "--scenario", metavar="NAME", help="Repeatable. For a single layout, the default is all of its own."
        ),
    ] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", metavar="DIR", help="Keep the timetables.")] = None,
    time_limit: TimeLimit = 10,
    seed: Seed = 0,
    method: Method = "hybrid",
    weights: Weights = None,
    shares: Shares = None,
    granularity: Granularity = 30,
    headway: Headway = "exact",
    as_json: AsJson = False,
) -> None:
    """Set layouts or scenarios side by side. Each case has the whole time limit.

    \b
    Example: gare saturate compare instances/junction/gonesse.toml instances/junction/gonesse-flyover.toml
    """
    from gare.saturation import read_junction
    from gare.saturation.scenario import in_scenario
    from gare.saturation.summary import comparison_as_text, plain

    layouts = [_prioritised(read_junction(path), weights, shares) for path in junctions]
    names: list[str | None] = [*(scenarios or (layouts[0].scenarios if len(layouts) == 1 else ()))] or [None]
    cases = [
        (path, name, in_scenario(layout, name))
        for name in names
        for path, layout in zip(junctions, layouts, strict=True)
    ]
    if len(cases) < 2:
        raise InputError("a comparison needs two junction files, or two scenarios")
    files = _timetable_files(output, len(cases), junctions)
    warn_if_interpreted()
    results: list[dict[str, Any]] = []
    for (path, name, junction), file in zip(cases, files, strict=True):
        deadline = Deadline(time_limit)
        with deadline.stopped_by_signals():
            _, summary = _saturate(junction, file, deadline, method, seed, granularity, headway, Effort())
        reference = results[len(results) - len(results) % len(layouts) if len(layouts) > 1 else 0 :] or [summary]
        change = plain(round(summary["objective"] - reference[0]["objective"], 3))
        case = {"junction": junction.name, "file": str(path), "scenario": name, "timetable": file and str(file)}
        results.append(case | summary | {"change": change})
        if deadline.stopped:
            warn(f"stopped during case {len(results)} of {len(cases)}")
            break
    if as_json:
        print_json({"cases": results})
    else:
        print(comparison_as_text(results))


def _timetable_files(folder: Path | None, count: int, inputs: list[Path]) -> list[Path | None]:
    if folder is None:
        return [None] * count
    make_folder(folder)
    files = [folder / f"case-{number}.json" for number in range(1, count + 1)]
    ensure_all_writable(files, inputs)
    return [*files]


def _read(
    path: Path, scenario: str | None, weights: list[str] | None, shares: list[str] | None, diagram: Path | None
) -> "Junction | SetPacking":
    from gare.saturation.io.problem import read_problem
    from gare.saturation.model import Junction
    from gare.saturation.scenario import in_scenario

    problem = read_problem(path)
    if isinstance(problem, Junction):
        return in_scenario(_prioritised(problem, weights, shares), scenario)
    if scenario or weights or shares or diagram:
        cause = "it is a set packing file; --scenario, --weight, --min-share and --diagram are for junctions"
        raise InputError(Fault(cause, str(path)))
    return problem


def _prioritised(junction: "Junction", weights: list[str] | None, shares: list[str] | None) -> "Junction":
    from gare.saturation.scenario import with_priorities

    return with_priorities(junction, _by_category("--weight", weights), _by_category("--min-share", shares))


def _by_category(option: str, settings: list[str] | None) -> dict[str, float]:
    values = {}
    for setting in settings or ():
        name, _, text = map(str.strip, setting.rpartition("="))
        try:
            value = round(float(text[:-1]) / 100, 9) if text.endswith("%") else float(text)
        except ValueError:
            value = math.nan
        if not name or math.isnan(value):
            raise InputError(f"{option} {setting}: expected CATEGORY=NUMBER, such as Freight=0.2")
        if name in values:
            raise InputError(f"{option} is given twice for {name}")
        values[name] = value
    return values


def _saturate(
    junction: "Junction",
    output: Path | None,
    deadline: Deadline,
    method: Literal["hybrid", "greedy", "grasp"],
    seed: int,
    granularity: int,
    headway: str,
    effort: Effort,
) -> "tuple[Timetable, dict[str, Any]]":
    from gare import saturation
    from gare.saturation.solver.junction import solve_by
    from gare.saturation.solver.shifts import Grid
    from gare.saturation.summary import summarise, with_bound

    def write(timetable: "Timetable", path: Path) -> None:
        if saturation.check(junction, timetable).feasible:
            saturation.write_timetable(timetable, path)

    with run_for_command(deadline, seed, output, write) as run:
        result = solve_by(junction, run, method, Grid(granularity, headway == "rounded"), effort)
    if output:
        write(result.solution, output)
    if not result.solution and any(category.min_share for category in junction.categories.values()):
        warn("only the empty timetable was found to keep the least shares")
    summary = summarise(saturation.check(junction, result.solution), junction)
    return result.solution, with_bound(summary, result.upper_bound) | {"variables": result.variables}


def _pack(
    problem: "SetPacking",
    output: Path,
    deadline: Deadline,
    method: Literal["hybrid", "greedy", "grasp"],
    seed: int,
    effort: Effort,
) -> dict[str, Any]:
    from gare.saturation.checker import check_packing
    from gare.saturation.io.packing import write_selection
    from gare.saturation.solver.packing import solve_packing
    from gare.saturation.summary import summarise, with_bound

    def write(selected: list[int], path: Path) -> None:
        if check_packing(problem, selected).feasible:
            write_selection(selected, path)

    with run_for_command(deadline, seed, output, write) as run:
        result = solve_packing(problem, run, method, effort)
    write(result.solution, output)
    summary = with_bound(summarise(check_packing(problem, result.solution)), result.upper_bound)
    return summary | {"selected": [variable + 1 for variable in result.solution]}


def _draw(junction: "Junction", timetable: "Timetable", path: Path | None) -> None:
    if path:
        from gare.io.figures import write_figure
        from gare.saturation.diagram import blocking_diagram

        write_figure(blocking_diagram(junction, timetable), path)


def _report(summary: dict[str, Any], as_json: bool) -> None:
    from gare.saturation.summary import as_text

    if as_json:
        print_json(summary)
    else:
        print(as_text(summary))
        print_some([f"{one['rule']}: {one['message']}" for one in summary["violations"]])
    if not summary["feasible"]:
        raise typer.Exit(INFEASIBLE)
