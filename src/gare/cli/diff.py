"""`gare diff`."""

from pathlib import Path
from typing import Annotated

import typer

from gare.cli.changes import ChangesPath, hits_json, load_situation_and_plan, print_hits
from gare.cli.common import AsJson, TimeLimit, print_json
from gare.cli.differences import difference_json, print_difference
from gare.cli.report import ReportPath
from gare.cli.running import claim_outputs
from gare.cli.verdicts import InstancePath, Overrides
from gare.io.output import write_atomically
from gare.runtime.deadline import Deadline


def diff(
    instance_path: InstancePath,
    old_path: Annotated[Path, typer.Argument(metavar="OLD", readable=False, help="The plan before.")],
    new_path: Annotated[Path, typer.Argument(metavar="NEW", readable=False, help="The plan after.")],
    changes: ChangesPath = None,
    overrides: Overrides = None,
    as_json: AsJson = False,
    report: ReportPath = None,
    time_limit: TimeLimit = 60.0,
) -> None:
    """Say what differs between two plans: trains, what is covered, and the cost by term.

    With --changes, OLD is judged without them and NEW with them. The time limit is that of the report. The exit
    status is 0 whether or not the plans differ or are feasible.

    \b
    Example: gare diff instances/tiny instances/tiny-plan.csv instances/tiny-replanned.csv \\
        --changes instances/tiny-changes.csv
    """
    from gare.io.faults import read_both
    from gare.io.plan_file import read_plan
    from gare.replanning import difference as differences

    claim_outputs([report], [instance_path, old_path, new_path, changes], as_json)
    before, new = read_both(
        lambda: load_situation_and_plan(instance_path, overrides, changes, old_path), lambda: read_plan(new_path)
    )
    situation, old = before
    difference = differences.diff(situation.instance, old, new, old_instance=situation.unchanged)
    hits = situation.hits(old)
    if report:
        from gare.report.page import render
        from gare.report.revision import RevisionView

        revision = RevisionView(hits, difference, old, situation.unchanged)
        deadline = Deadline.for_process(time_limit)
        write_atomically(
            report, render(situation.instance, new, difference.after, (), deadline, revision, new_path.name)
        )
    if as_json:
        print_json({"changed": difference_json(difference), "hits": hits_json(hits)})
    else:
        print_hits(hits)
        print_difference(difference)
