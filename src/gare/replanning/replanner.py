"""Re-planning from start to finish: book what still fits, mend the rest, and search with a price on each change."""

import math
from dataclasses import dataclass, replace

from gare.checker import check
from gare.io.bulk import collector_paused
from gare.model import Instance, Plan
from gare.replanning.difference import Difference, difference_of
from gare.replanning.incumbent import RevisedIncumbent
from gare.replanning.old_plan.reading import OldPlan
from gare.replanning.old_plan.revision import Revision
from gare.replanning.reasons import beyond_help, disturbed, stranded
from gare.replanning.search.mending import Mending
from gare.replanning.search.search import Revising
from gare.replanning.search.settings import RevisionSettings
from gare.runtime.run import Run
from gare.solver.call import run_search
from gare.solver.data.problem import Problem
from gare.solver.incumbent import SolverTime
from gare.solver.options import Options
from gare.solver.result import Result

DEFAULT_SECONDS = 10.0
SECONDS_A_TRAIN_TO_COMPARE = 0.0001  # to find what differs from the old plan
TUNING = RevisionSettings()


@dataclass(frozen=True, slots=True, kw_only=True)
class Replanned(Result):
    changed: Difference  # from the old plan


def default_change_cost(instance: Instance) -> float:
    """The price of a changed train: enough that none moves for a platform or a dwell, and some do for a call."""
    return TUNING.change_cost * float(instance.parameters.uncovered_cost)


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


@collector_paused()
def replan_by(
    instance: Instance,
    plan: Plan,
    run: Run[Plan],
    options: Options,
    *,
    now: int | None,
    keep: frozenset[str],
    change_cost: float | None,
) -> Result:
    """`instance` is the changed one. Raises Stranded if the past and the kept trains leave no feasible plan."""
    options.require_end(run.seconds)
    price = default_change_cost(instance) if change_cost is None else min(change_cost, _forbidding_price(instance))
    began = run.elapsed()
    old = OldPlan(Problem(instance, options.strict, takes_plans=True), plan, max(0, now or 0), keep, price)
    revision = Revision(old, run.seed)
    run.reserve(run.elapsed() - began)  # letting go of it all takes less than making it did
    incumbent = RevisedIncumbent(old, keep, run, options)
    clock = SolverTime(incumbent, revision.schedule)
    if not _mend(revision, incumbent, clock, options) or clock.expired():
        return incumbent.result(0)
    return run_search(Revising(revision, options.settings, TUNING, clock, options.effort), incumbent)


def _forbidding_price(instance: Instance) -> float:
    """Far more than the empty plan costs. A higher price would only drown the objective in rounding."""
    calls, prices = len(instance.trains) + len(instance.departures), instance.parameters
    return 100 * float(1 + calls * prices.uncovered_cost + len(instance.reuses) * prices.reuse_cost)


def _mend(revision: Revision, incumbent: RevisedIncumbent, clock: SolverTime, options: Options) -> bool:
    """Give the incumbent its first plan. False if that is the old one, and the search has none to go on from."""
    old, keep = incumbent.old, incumbent.keep
    mending = Mending(revision, options.settings, TUNING)
    mending.adopt()
    doomed, refusal = beyond_help(old, revision.schedule, keep), None
    trains = doomed or [unit.name for unit in mending.mend(clock)]
    if not trains:
        mended, refusal, _ = incumbent.begin(revision)
        trains = [train for violation in refusal.violations for train in violation.trains]
        trains += disturbed(old.plan, mended, old.now, keep)
    if trains or incumbent.plan != old.plan:
        incumbent.offer_old_plan()
    if incumbent.total == math.inf:
        raise stranded(old, trains, keep, refusal, was_searched=not doomed and refusal is None)
    return not trains
