"""`gare.check`, `gare.write_plan` and `gare.write_instance`, which validate what a program gives them.

The commands and the solver have only what was read or solved, so they go straight to the calls behind these.
"""

import warnings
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


def write_instance(instance: Instance, folder: str | Path) -> None:
    """Write its tables into a folder. Any table there that may hold edits is first copied aside, with a warning."""
    from gare.builder.folder import write_tables
    from gare.io.instance_file.writing import format_instance

    ensure_valid(instance)
    for warning in write_tables(Path(folder), format_instance(instance)):
        warnings.warn(warning, stacklevel=2)
