"""`gare dispatch`: solve, check and convert."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gare.cli.common import (
    INFEASIBLE,
    TIME_LIMIT,
    AsJson,
    Iterations,
    Seed,
    Workers,
    command_group,
    print_json,
    warn,
    warn_if_interpreted,
)
from gare.cli.listing import print_some
from gare.cli.running import claim_outputs, collect_no_garbage, run_for_command
from gare.dispatch.model import DEFAULT_SECONDS, DispatchMethod, DispatchProblem, Solution, Status
from gare.io.faults import read_both
from gare.runtime.budget import Effort
from gare.runtime.deadline import Deadline

if TYPE_CHECKING:
    from gare.dispatch.checker import DispatchVerdict

app = command_group(
    "Reroute and reorder delayed trains, in DISPLIB's format.\n\n\b\n"
    "Example: gare dispatch solve instances/dispatch/single-track.json -o solution.json --diagram solution.html"
)

# Seconds kept back from the limit: to exit, to check and write each operation, and to load plotly and draw.
CLOSING, CLOSING_EACH, DRAWING, DRAWING_EACH = 0.3, 3e-5, 1.0, 5e-5
NO_SOLUTION = {
    Status.INFEASIBLE: "infeasible: it is proved that the problem has no solution",
    Status.UNKNOWN: "unknown: no solution was found in time, and there may be one",
}


def _file(name: str, description: str) -> Any:
    return typer.Argument(metavar=name, readable=False, help=description)


ProblemPath = Annotated[Path, _file("PROBLEM", "A DISPLIB problem.")]
Delays = Annotated[Path | None, typer.Option("--delays", metavar="FILE.csv", help="Write each train's delay and cost.")]
Diagram = Annotated[Path | None, typer.Option("--diagram", metavar="FILE.html", help="Draw the resources by time.")]


@app.command()
def solve(
    problem_path: ProblemPath,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The DISPLIB solution to write.")],
    time_limit: Annotated[float | None, TIME_LIMIT] = None,
    seed: Seed = 0,
    method: Annotated[
        DispatchMethod, typer.Option(help="Our search, the paper's heuristic or its baseline.")
    ] = DispatchMethod.SEARCH,
    target: Annotated[int, typer.Option(metavar="COST", min=0, help="Stop at a cost as low as this.")] = 0,
    workers: Workers = None,
    iterations: Iterations = None,
    delays: Delays = None,
    diagram: Diagram = None,
    as_json: AsJson = False,
) -> None:
    """Find routes and times of least cost. The best so far is written as the run goes; Ctrl-C finishes with it.

    The time limit is 60 s unless --iterations is given.
    The exit status is 0 with a solution, 1 without one, and 2 if a file cannot be used.

    \b
    Example: gare dispatch solve instances/dispatch/single-track.json -o solution.json --diagram solution.html
    """
    effort = Effort.checked(workers, iterations, method, DispatchMethod.SEARCH)
    deadline = Deadline.for_process(time_limit or effort.default_seconds(DEFAULT_SECONDS))
    collect_no_garbage()
    with deadline.stopped_by_signals():
        from gare.dispatch.io.displib import read_problem
        from gare.dispatch.solver import solve_by

        claim_outputs([output, delays, diagram], [problem_path], as_json)
        problem = read_problem(problem_path)
        if method is DispatchMethod.SEARCH:
            warn_if_interpreted()
        size = sum(map(len, problem.trains))
        closing = CLOSING + CLOSING_EACH * size + (DRAWING + DRAWING_EACH * size if diagram else 0)
        deadline.reserve(min(closing, deadline.remaining() / 2))
        with run_for_command(deadline, seed, output, partial(_check_and_write, problem)) as run:
            result = solve_by(problem, run, method, target, effort)
        verdict = None
        if result.solution is not None:
            verdict = _check_and_write(problem, result.solution, output)
            _write_reports(problem, result.solution, verdict, delays, diagram)

    if as_json:
        search = {
            "status": result.status,
            "optimal": result.status is Status.OPTIMAL,
            "lower_bound": None if result.status is Status.INFEASIBLE else result.lower_bound,
            "method": method,
            "seconds": round(deadline.elapsed(), 3),
            "progress": [{"seconds": round(at, 3), "objective": cost} for at, cost in result.progress],
        }
        print_json(_verdict_json(verdict) | search)
    elif verdict is None:
        print(NO_SOLUTION[result.status])
    else:
        bound = "" if result.status is Status.OPTIMAL else f", lower bound {result.lower_bound:,}"
        print(f"{result.status}: objective {verdict.objective:,}{bound}, after {deadline.elapsed():.1f} s")
        _print_delays(verdict)
    if verdict is None:
        raise typer.Exit(INFEASIBLE)


@app.command()
def check(
    problem_path: ProblemPath,
    solution_path: Annotated[Path, _file("SOLUTION", "A DISPLIB solution.")],
    delays: Delays = None,
    diagram: Diagram = None,
    as_json: AsJson = False,
) -> None:
    """Check a solution against every rule, and give its cost and each train's delay.

    The exit status is 0 if it is feasible, 1 if it is not, and 2 if a file cannot be used.

    \b
    Example: gare dispatch check instances/dispatch/single-track.json instances/dispatch/single-track-solution.json
    """
    from gare import dispatch
    from gare.dispatch.checker import check_valid

    claim_outputs([delays, diagram], [problem_path, solution_path], as_json)
    problem, solution = read_both(
        lambda: dispatch.read_problem(problem_path), lambda: dispatch.read_solution(solution_path)
    )
    verdict = check_valid(problem, solution)
    if verdict.feasible:
        if solution.objective_value not in (None, verdict.objective):
            warn(f"{solution_path} states objective_value {solution.objective_value}, but costs {verdict.objective}")
        _write_reports(problem, solution, verdict, delays, diagram)
    elif delays or diagram:
        warn("neither delays nor a diagram are written for an infeasible solution")

    if as_json:
        print_json(_verdict_json(verdict) | {"stated_objective": solution.objective_value})
    elif verdict.feasible:
        print(f"feasible: objective {verdict.objective:,}")
        _print_delays(verdict)
    else:
        print(f"infeasible: {len(verdict.violations):,} violation{'s' * (len(verdict.violations) > 1)}")
        print_some([f"{violation.rule}: {violation.message}" for violation in verdict.violations])
    if not verdict.feasible:
        raise typer.Exit(INFEASIBLE)


@app.command()
def convert(
    junction: Annotated[Path, _file("JUNCTION", "A junction file of gare saturate.")],
    timetable: Annotated[Path, _file("TIMETABLE", "A timetable on it, as gare saturate solve writes.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The DISPLIB problem to write.")],
    delays: Annotated[Path | None, _file("[DELAYS]", "CSV with columns train, delay and optionally weight.")] = None,
    as_json: AsJson = False,
) -> None:
    """Turn a junction, a timetable and the trains' delays into a DISPLIB problem.

    \b
    Example: gare dispatch convert instances/junction/crossing.toml instances/dispatch/crossing-timetable.json \\
        instances/dispatch/crossing-delays.csv -o problem.json
    """
    from gare.dispatch.io.displib import write_problem
    from gare.dispatch.io.junction import read_disturbance

    claim_outputs([output], [junction, timetable, delays], as_json)
    problem, ids, routes = read_disturbance(junction, timetable, delays)
    write_problem(problem, output)
    size = sum(map(len, problem.trains))
    if as_json:
        trains = [{"train": train, "id": name, "routes": routes[train]} for train, name in enumerate(ids)]
        print_json({"operations": size, "trains": trains})
    else:
        print(f"{len(ids):,} trains with {size:,} operations, numbered in the timetable's order")
        print_some([f"train {train} is {name!r}" for train, name in enumerate(ids)])


def _check_and_write(problem: DispatchProblem, solution: Solution, path: Path) -> "DispatchVerdict":
    from gare import dispatch
    from gare.dispatch.checker import check_valid

    verdict = check_valid(problem, solution)
    if verdict.objective != solution.objective_value:
        raise RuntimeError(f"the solver and the checker disagree, which is a bug in gare: {verdict}")
    dispatch.write_solution(solution, path)
    return verdict


def _write_reports(
    problem: DispatchProblem, solution: Solution, verdict: "DispatchVerdict", delays: Path | None, diagram: Path | None
) -> None:
    from gare.dispatch.io.report import write_delays, write_diagram

    if delays:
        write_delays(verdict.delays, delays)
    if diagram:
        write_diagram(problem, solution, verdict.delays, diagram)


def _verdict_json(verdict: "DispatchVerdict | None") -> dict[str, object]:
    if verdict is None:
        return {"feasible": False, "objective": None, "delays": [], "violations": []}
    return {
        "feasible": verdict.feasible,
        "objective": verdict.objective,
        "delays": [delay._asdict() for delay in verdict.delays],
        "violations": [violation._asdict() for violation in verdict.violations],
    }


def _print_delays(verdict: "DispatchVerdict") -> None:
    late = sorted((each for each in verdict.delays if each.delay or each.cost), key=lambda each: -each.cost)
    print(f"{len(verdict.delays) - len(late):,} of {len(verdict.delays):,} trains are on time and cost nothing")
    print_some([f"train {train}: delay {delay:,}, cost {cost:,}" for train, delay, cost in late])
