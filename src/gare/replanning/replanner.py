"""Re-planning from start to finish: book what still fits, mend the rest, and search with a price on each change."""

import math

from gare.io.bulk import collector_paused
from gare.model import Instance, Plan
from gare.replanning.incumbent import RevisedIncumbent
from gare.replanning.reasons import beyond_help, disturbed, stranded
from gare.runtime.run import Run
from gare.solver.occupancy.schedule import Schedule
from gare.solver.problem import Problem
from gare.solver.revision.mending import Mending
from gare.solver.revision.old_plan import OldPlan
from gare.solver.revision.search import Revising
from gare.solver.revision.settings import RevisionSettings
from gare.solving.incumbent import SolverTime
from gare.solving.methods import follow
from gare.solving.options import Options
from gare.solving.result import Result

TUNING = RevisionSettings()


def default_change_cost(instance: Instance) -> float:
    """The price of a changed train: enough that none moves for a platform or a dwell, and some do for a call."""
    return TUNING.change_cost * float(instance.parameters.uncovered_cost)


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
    schedule = old.empty_schedule(run.seed)
    run.reserve(run.elapsed() - began)  # letting go of it all takes less than making it did
    incumbent = RevisedIncumbent(old, keep, run, options)
    is_mended = _mend(schedule, incumbent, options)
    steps = _search(schedule, incumbent, options) if is_mended else 0
    return Result(incumbent.plan, incumbent.verdict, tuple(incumbent.history), steps)


def _forbidding_price(instance: Instance) -> float:
    """Far more than the empty plan costs. A higher price would only drown the objective in rounding."""
    calls, prices = len(instance.trains) + len(instance.departures), instance.parameters
    return 100 * float(1 + calls * prices.uncovered_cost + len(instance.reuses) * prices.reuse_cost)


def _mend(schedule: Schedule, incumbent: RevisedIncumbent, options: Options) -> bool:
    """Give the incumbent its first plan. False if that is the old one, and the search has none to go on from."""
    old, keep = incumbent.old, incumbent.keep
    mending = Mending(schedule, options.settings, TUNING)
    mending.adopt()
    doomed, refusal = beyond_help(old, schedule, keep), None
    trains = doomed or [unit.name for unit in mending.mend(SolverTime(incumbent, schedule))]
    if not trains:
        mended, refusal, _ = incumbent.begin(schedule)
        trains = [train for violation in refusal.violations for train in violation.trains]
        trains += disturbed(old.plan, mended, old.now, keep)
    if trains or incumbent.plan != old.plan:
        incumbent.offer_old_plan()
    if incumbent.total == math.inf:
        raise stranded(old, trains, keep, refusal, was_searched=not doomed and refusal is None)
    return not trains


def _search(schedule: Schedule, incumbent: RevisedIncumbent, options: Options) -> int:
    clock = SolverTime(incumbent, schedule)
    if clock.expired():
        return 0
    return follow(Revising(schedule, options.settings, TUNING, clock, options.effort), incumbent)
