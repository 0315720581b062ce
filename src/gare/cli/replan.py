"""`gare replan`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gare.cli.changes import ChangesPath, Now, hits_json, load_situation_and_plan, print_hits
from gare.cli.common import (
    INFEASIBLE,
    TIME_LIMIT,
    AsJson,
    Iterations,
    Seed,
    StationWorkers,
    print_json,
    strict_option,
    warn_if_interpreted,
)
from gare.cli.differences import difference_json, print_difference
from gare.cli.listing import counted, print_some, some_of
from gare.cli.report import ReportPath, prepare_report
from gare.cli.running import claim_outputs, collect_no_garbage, run_for_command
from gare.cli.solve import seconds_to_exit
from gare.cli.verdicts import InstancePath, Overrides, verdict_json
from gare.runtime.deadline import Deadline

if TYPE_CHECKING:
    from gare.replanning.hits import Hit

Keep = Annotated[list[str] | None, typer.Option(metavar="TRAIN", help="Hold its whole schedule. May be repeated.")]
ChangeCost = Annotated[
    float | None,
    typer.Option(metavar="COST", help="The price of each train that changes.  [default: a share of uncovCost]"),
]


def replan(
    instance_path: InstancePath,
    plan_path: Annotated[Path, typer.Argument(metavar="PLAN", readable=False, help="The old plan, feasible or not.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="NEW", readable=False, help="The plan to write; - is stdout.")
    ],
    changes: ChangesPath = None,
    now: Now = None,
    keep: Keep = None,
    change_cost: ChangeCost = None,
    time_limit: Annotated[float | None, TIME_LIMIT] = None,
    seed: Seed = 0,
    workers: StationWorkers = None,
    iterations: Iterations = None,
    overrides: Overrides = None,
    as_json: AsJson = False,
    report: ReportPath = None,
    strict: Annotated[bool | None, strict_option("strict if PLAN is")] = None,
) -> None:
    """Mend a plan after a change, moving few trains, and say what changed.

    The change is in --changes, or in an edited INSTANCE. The time limit counts the whole process, and is 10 s unless
    --iterations is given. The exit status is 1 if orders or kept trains contradict each other or the past.

    \b
    Example: gare replan instances/tiny instances/tiny-plan.csv -o new.csv --changes instances/tiny-changes.csv \\
        --now "d1 07:00" -t 3
    """
    from gare.io.plan_file import write_plan
    from gare.replanning.arguments import checked_keep, checked_now
    from gare.replanning.replanner import DEFAULT_SECONDS, replan_and_compare
    from gare.replanning.stranded import Stranded
    from gare.runtime.arguments import price
    from gare.solver.options import Options

    claim_outputs([output, report], [instance_path, plan_path, changes], as_json)
    options = Options.checked("search", workers, iterations, None, bool(strict))
    cost = None if change_cost is None else price("--change-cost", change_cost)
    collect_no_garbage()
    deadline = Deadline.for_process(time_limit or options.effort.default_seconds(DEFAULT_SECONDS))
    began = deadline.elapsed()
    situation, old = load_situation_and_plan(instance_path, overrides, changes, plan_path)
    deadline.reserve(deadline.elapsed() - began)  # telling what changed goes over the old plan again
    instance, unchanged, _ = situation
    past, kept = checked_now("--now", now, instance), checked_keep("--keep", keep or (), instance, unchanged)
    warn_if_interpreted()
    with deadline.stopped_by_signals():
        deadline.reserve(seconds_to_exit(instance))
        write_report = prepare_report(report, output, instance, deadline) if report else None
        try:
            with run_for_command(deadline, seed, output, write_plan) as run:
                result = replan_and_compare(
                    instance, unchanged, old, run, options, strict=strict, now=past, keep=kept, change_cost=cost
                )
        except Stranded as stranded:
            _tell_stranded(stranded.trains, situation.hits(old), as_json)
            raise typer.Exit(INFEASIBLE) from None
        write_plan(result.plan, output)
        hits = situation.hits(old)
        if write_report:
            from gare.report.revision import RevisionView

            write_report(result, RevisionView(hits, result.changed, old, unchanged, past))
    overridden = [each.train for each in result.changed.trains if each.time < (past or 0)]
    if as_json:
        effort = {"iterations": result.iterations, "seconds": round(deadline.elapsed(), 3)}
        changed = {"changed": difference_json(result.changed), "hits": hits_json(hits), "overridden": overridden}
        print_json(verdict_json(result.verdict) | effort | changed)
    else:
        print_hits(hits)
        if overridden:
            print(f"the changes override what the old plan had before now for {some_of(overridden)}")
        print_difference(result.changed)


def _tell_stranded(reasons: Mapping[str, str], hits: Sequence[Hit], as_json: bool) -> None:
    if as_json:
        print_json({"feasible": False, "stranded": dict(reasons), "hits": hits_json(hits)})
        return
    print_hits(hits)
    print(f"no feasible plan, and nothing written: {counted(len(reasons), 'train')} cannot go on")
    print_some([f"{train}: {reason}" for train, reason in reasons.items()])
