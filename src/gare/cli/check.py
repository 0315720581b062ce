"""`gare check`."""

from pathlib import Path
from typing import Annotated

import typer

from gare.cli.common import INFEASIBLE, AsJson, print_json
from gare.cli.verdicts import InstancePath, Overrides, load_instance, print_verdict, verdict_json
from gare.errors import Fault, InputError


def check(
    instance_path: InstancePath,
    plan_path: Annotated[
        Path, typer.Argument(metavar="PLAN", readable=False, help="A plan in the competition's format.")
    ],
    overrides: Overrides = None,
    as_json: AsJson = False,
) -> None:
    """Check a plan against every rule, and give its cost by term.

    The exit status is 0 if the plan is feasible, 1 if it is not, and 2 if a file cannot be read.

    Example: gare check instances/tiny instances/tiny-plan.csv
    """
    from gare import checker
    from gare.io.plan_file import read_plan

    faults: list[Fault] = []  # of both files, at once
    try:
        instance = load_instance(instance_path, overrides)
    except InputError as error:
        faults += error.faults
    try:
        plan = read_plan(plan_path)
    except InputError as error:
        faults += error.faults
    if faults:
        raise InputError(*faults)
    verdict = checker.check(instance, plan)
    if as_json:
        print_json(verdict_json(verdict))
    else:
        print_verdict(instance, verdict)
    if not verdict.feasible:
        raise typer.Exit(INFEASIBLE)
