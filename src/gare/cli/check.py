"""`gare check`."""

from typing import Annotated

import typer

from gare.cli.changes import ChangesPath, hits_json, load_situation_and_plan, print_hits
from gare.cli.common import INFEASIBLE, AsJson, print_json
from gare.cli.verdicts import InstancePath, Overrides, PlanPath, print_verdict, verdict_json


def check(
    instance_path: InstancePath,
    plan_path: PlanPath,
    overrides: Overrides = None,
    as_json: AsJson = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Also refuse what another checker might: rules S1 to S4.")
    ] = False,
    changes: ChangesPath = None,
) -> None:
    """Check a plan against every rule, and give its cost by term.

    The exit status is 0 if the plan is feasible, 1 if it is not, and 2 if a file cannot be read.

    Example: gare check instances/tiny instances/tiny-plan.csv
    """
    from gare import checker

    situation, plan = load_situation_and_plan(instance_path, overrides, changes, plan_path)
    verdict = checker.check(situation.instance, plan, strict=strict)
    if as_json:
        print_json(verdict_json(verdict) | ({"hits": hits_json(situation.hits(plan))} if changes else {}))
    else:
        print_hits(situation.hits(plan))
        print_verdict(situation.instance, verdict)
    if not verdict.feasible:
        raise typer.Exit(INFEASIBLE)
