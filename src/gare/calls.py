"""`gare.check` and `gare.write_plan`, which validate what a program gives them.

The commands and the solver have only what was read or solved, so they go straight to the calls behind these.
"""

from pathlib import Path

from gare import checker
from gare.io import plan_file
from gare.io.validation import ensure_valid, ensure_valid_plan
from gare.model import Instance, Plan


def check(instance: Instance, plan: Plan, *, strict: bool = False) -> checker.Verdict:
    """Every violation, in time order, and the exact cost. A plan may break any rule.

    The verdict's `doubts` counts the trains that break the strict rules, S1 to S4. With `strict` they are violations.
    An instance that is not consistent, or a value of the wrong type, raises InputError.
    """
    ensure_valid(instance)
    ensure_valid_plan(plan)
    return checker.check(instance, plan, strict=strict)


def write_plan(plan: Plan, path: str | Path) -> None:
    """Write the plan in one step: a failure leaves the old file whole."""
    ensure_valid_plan(plan)
    plan_file.write_plan(plan, path)
