"""`replan`, the library's call."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from gare.checker import check
from gare.errors import InputError
from gare.model import Instance, Plan
from gare.replanning.arguments import checked_keep, checked_now
from gare.replanning.changes import Change, apply_changes
from gare.replanning.difference import Difference, difference_of
from gare.replanning.replanner import replan_by
from gare.runtime.arguments import price
from gare.runtime.run import Run, Watcher, run_for_caller
from gare.solver.options import Options
from gare.solver.result import Result

DEFAULT_SECONDS = 10.0
SECONDS_A_TRAIN_TO_COMPARE = 0.0001  # to find what differs from the old plan


@dataclass(frozen=True, slots=True, kw_only=True)
class Replanned(Result):
    changed: Difference  # from the old plan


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
    event before `now`, such as "d3 05:30:00" or its seconds, stays as it was, and so does each train in `keep`. Any
    other train whose schedule differs costs `change_cost`. If that leaves no feasible plan, `gare.replanning.Stranded`
    is raised. The new plan is strict if the old one is, unless `strict` says otherwise. The rest is as for `solve`, but
    `time_limit` is 10 s if neither it nor `iterations` is given.
    """
    if not isinstance(plan, Plan):
        raise InputError(f"plan must be a Plan, as read_plan gives, not a {type(plan).__name__}")
    if not isinstance(changes, list | tuple) or not all(isinstance(change, Change) for change in changes):
        raise InputError("changes must be what gare.replanning.read_changes(instance, path) gives")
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


def replan_and_compare(
    instance: Instance,
    unchanged: Instance,
    plan: Plan,
    run: Run[Plan],
    options: Options,
    *,
    strict: bool | None,
    now: int | None,
    keep: frozenset[str],
    change_cost: float | None,
) -> Replanned:
    """With `strict` at None, the new plan is strict if the old one is."""
    before = check(unchanged, plan)
    options = replace(options, strict=not any(before.doubts.values()) if strict is None else strict)
    run.reserve(SECONDS_A_TRAIN_TO_COMPARE * len(instance.trains))
    result = replan_by(instance, plan, run, options, now=now, keep=keep, change_cost=change_cost)
    difference = difference_of(instance, plan, result.plan, before, result.verdict)
    return Replanned(result.plan, result.verdict, result.history, result.iterations, changed=difference)
