"""The library's calls, which validate what a program gives them. The commands go straight to what is behind them."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from gare.errors import InputError
from gare.io.validation import ensure_valid, ensure_valid_plan
from gare.model import Instance, Plan
from gare.replanning import changes_file, difference
from gare.replanning.arguments import checked_keep, checked_now
from gare.replanning.changes import Change, strangers, with_changes
from gare.replanning.replanner import DEFAULT_SECONDS, Replanned, replan_and_compare
from gare.runtime.arguments import price
from gare.runtime.run import Watcher, run_for_caller
from gare.solver.options import Options


def replan(
    instance: Instance,
    plan: Plan,
    *,
    changes: Sequence[Change] = (),
    now: str | int | None = None,
    keep: str | Iterable[str] = (),
    change_cost: float | None = None,
    time_limit: float | None = None,
    seed: int | None = 0,
    workers: int | None = None,
    iterations: int | None = None,
    strict: bool | None = None,
    on_progress: Watcher | None = None,
) -> Replanned:
    """A feasible plan that differs little from `plan`, however infeasible that is, and what has `changed`.

    Either `instance` is already edited, or `changes` are those that `gare.replanning.read_changes` read for it. Every
    event before `now`, such as "d3 05:30:00" or its seconds, stays as it was unless `changes` contradict it, and so
    does each train in `keep`. Any other train whose schedule differs costs `change_cost`, and more if its platform
    does. If that leaves no feasible plan, `gare.replanning.Stranded` is raised. The new plan is strict if the old one
    is and the changes allow it, unless `strict` says otherwise. The rest is as for `solve`, but `time_limit` is 10 s if
    neither it nor `iterations` is given.
    """
    ensure_valid_plan(plan)
    options = Options.checked("search", workers, iterations, None, False if strict is None else strict)
    changed = apply_changes(instance, changes)
    past, kept = checked_now("now", now, changed), checked_keep("keep", keep, changed, instance)
    cost = None if change_cost is None else price("change_cost", change_cost)
    return run_for_caller(
        lambda run: replan_and_compare(
            changed, instance, plan, run, options, strict=strict, now=past, keep=kept, change_cost=cost
        ),
        time_limit,
        seed,
        on_progress,
        default_seconds=options.effort.default_seconds(DEFAULT_SECONDS),
    )


def read_changes(instance: Instance, path: str | Path) -> tuple[Change, ...]:
    """The changes of a file, in its order. Raises InputError with every row that does not fit the instance."""
    ensure_valid(instance)
    return changes_file.read_changes(instance, path)


def apply_changes(instance: Instance, changes: Sequence[Change]) -> Instance:
    """The instance after the changes that `read_changes` read for it."""
    ensure_valid(instance)
    if not isinstance(changes, list | tuple) or not all(isinstance(change, Change) for change in changes):
        raise InputError("changes must be what gare.replanning.read_changes(instance, path) gives")
    if not changes:
        return instance
    if stranger := next(strangers(instance, changes), None):
        raise InputError(f"changes: '{stranger}' was read for another instance")
    ensure_valid(changed := with_changes(instance, changes))
    return changed


def diff(instance: Instance, old: Plan, new: Plan, *, old_instance: Instance | None = None) -> difference.Difference:
    """Compare any two plans. If the old one was made before a change, `old_instance` is what it is judged on."""
    ensure_valid(instance)
    if old_instance is not None:
        ensure_valid(old_instance, "old_instance")
    ensure_valid_plan(old, "old")
    ensure_valid_plan(new, "new")
    return difference.diff(instance, old, new, old_instance=old_instance)
