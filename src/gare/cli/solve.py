"""`gare solve`."""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gare.cli.changes import ChangesPath, load_situation
from gare.cli.common import (
    TIME_LIMIT,
    AsJson,
    Iterations,
    Seed,
    StationWorkers,
    print_json,
    strict_option,
    warn_if_interpreted,
)
from gare.cli.report import ReportPath, prepare_report, revision_of
from gare.cli.running import claim_outputs, collect_no_garbage, run_for_command
from gare.cli.verdicts import InstancePath, Overrides, print_verdict, verdict_json
from gare.io.output import ensure_all_writable
from gare.runtime.deadline import Deadline

if TYPE_CHECKING:
    from gare.model import Instance

EXIT_SECONDS = 0.15  # for the interpreter to end, and for `run.sh` to start it


class Method(StrEnum):
    SEARCH = "search"
    GREEDY = "greedy"
    IMMEDIATE = "immediate"


def seconds_to_exit(instance: Instance) -> float:
    return EXIT_SECONDS + len(instance.arrivals) / 50_000


def solve(
    instance_path: InstancePath,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="PLAN", readable=False, help="The plan to write; - is stdout.")
    ],
    time_limit: Annotated[float | None, TIME_LIMIT] = None,
    seed: Seed = 0,
    method: Annotated[
        Method, typer.Option(help="The search, the paper's greedy, or its first two phases.")
    ] = Method.SEARCH,
    workers: StationWorkers = None,
    iterations: Iterations = None,
    start: Annotated[
        Path | None, typer.Option(metavar="PLAN", readable=False, help="A feasible plan to improve.")
    ] = None,
    overrides: Overrides = None,
    as_json: AsJson = False,
    report: ReportPath = None,
    strict: Annotated[bool, strict_option("strict")] = True,
    changes: ChangesPath = None,
) -> None:
    """Find a plan, check it and write it.

    The time limit counts the whole process, and is 60 s unless --iterations is given. The best plan so far is
    written as the run goes; Ctrl-C finishes with it.

    Example: gare solve instances/day -o plan.csv -t 10
    """
    from gare.io.plan_file import read_plan, write_plan
    from gare.solver.call import solve_by
    from gare.solver.options import DEFAULT_SECONDS, Options

    claim_outputs([output, report], [instance_path, changes], as_json)
    ensure_all_writable([report], [start])  # the plan may replace the one that it improves
    collect_no_garbage()
    situation = load_situation(instance_path, overrides, changes)
    instance = situation.instance
    options = Options.checked(
        method, workers, iterations, read_plan(start) if start else None, strict, str(start) if start else None
    )
    deadline = Deadline.for_process(time_limit or options.effort.default_seconds(DEFAULT_SECONDS))
    warn_if_interpreted()
    with deadline.stopped_by_signals():
        deadline.reserve(seconds_to_exit(instance))
        write_report = prepare_report(report, output, instance, deadline) if report else None
        with run_for_command(deadline, seed, output, write_plan) as run:
            result = solve_by(instance, run, options)
        write_plan(result.plan, output)
        if write_report:
            write_report(result, revision_of(situation, result.plan))
    if as_json:
        print_json(
            verdict_json(result.verdict) | {"iterations": result.iterations, "seconds": round(deadline.elapsed(), 3)}
        )
    else:
        print_verdict(instance, result.verdict)
