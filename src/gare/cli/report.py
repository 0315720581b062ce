"""`gare report`, and the report at the end of `gare solve` and `gare replan`."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gare.cli.changes import ChangesPath, Now, Situation, load_situation_and_plan
from gare.cli.common import TimeLimit
from gare.cli.running import claim_outputs
from gare.cli.verdicts import InstancePath, Overrides, PlanPath
from gare.io.output import write_atomically
from gare.runtime.deadline import Deadline

if TYPE_CHECKING:
    from gare.model import Instance, Plan
    from gare.report.revision import RevisionView
    from gare.solver.result import Result

ReportPath = Annotated[
    Path | None, typer.Option("--report", metavar="FILE.html", readable=False, help="Also write the plan's report.")
]
SHARE_TO_EXPLAIN = 0.25  # the most of a solve's time that is kept back to look for causes


def report(
    instance_path: InstancePath,
    plan_path: PlanPath,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE.html", readable=False, help="Where to write the report.")
    ],
    time_limit: TimeLimit = 60.0,
    overrides: Overrides = None,
    changes: ChangesPath = None,
    now: Now = None,
) -> None:
    """Show a plan, feasible or not, on one page that works offline.

    Causes that the time limit leaves no room to look for are listed as not examined.

    Example: gare report instances/tiny instances/tiny-plan.csv -o report.html
    """
    from gare.checker import check
    from gare.replanning.arguments import checked_now
    from gare.report.page import render

    claim_outputs([output], [instance_path, plan_path, changes])
    situation, plan = load_situation_and_plan(instance_path, overrides, changes, plan_path)
    verdict = check(situation.instance, plan)
    deadline = Deadline.for_process(time_limit)
    revision = revision_of(situation, plan)._replace(now=checked_now("--now", now, situation.instance))
    write_atomically(output, render(situation.instance, plan, verdict, (), deadline, revision, plan_path.name))
    print(f"wrote {output}" + ("" if verdict.feasible else "; the plan is infeasible"))


def revision_of(situation: Situation, plan: Plan) -> RevisionView:
    """For the report of a plan that is compared with none."""
    from gare.report.revision import RevisionView

    return RevisionView(situation.hits(plan), old_instance=situation.unchanged)


def prepare_report(
    path: Path, plan_path: Path, instance: Instance, deadline: Deadline
) -> Callable[[Result, RevisionView], None]:
    """Keep time back from a solve for its report. Gives the function that writes it."""
    from gare.report import page

    own = Deadline(deadline.seconds, deadline.start)
    explaining = min(page.seconds_to_explain(instance), SHARE_TO_EXPLAIN * deadline.remaining())
    deadline.reserve(page.seconds_to_draw(instance) + explaining)
    return lambda result, revision: write_atomically(
        path, page.render(instance, result.plan, result.verdict, result.history, own, revision, plan_path.name)
    )
