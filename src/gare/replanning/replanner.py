"""Re-planning from start to finish: book what still fits, mend the rest, and search with a price on each change."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

from gare.checker import check
from gare.io.bulk import collector_paused
from gare.model import Instance, Plan
from gare.replanning.difference import Difference, difference_of
from gare.replanning.history.history import History
from gare.replanning.history.news import history_of
from gare.replanning.history.yielding import Yielding
from gare.replanning.hops import calls_made
from gare.replanning.incumbent import RevisedIncumbent
from gare.replanning.old_plan.expectations import note_expectations
from gare.replanning.old_plan.reading import OldPlan
from gare.replanning.old_plan.revision import Revision
from gare.replanning.reasons import beyond_help, stranded
from gare.replanning.search.mending import Manner, Mending
from gare.replanning.search.search import Revising
from gare.replanning.settings import RevisionSettings
from gare.replanning.stranded import Stranded
from gare.runtime.run import Run
from gare.solver.call import run_search
from gare.solver.data.problem import Problem
from gare.solver.incumbent import SolverTime
from gare.solver.options import Options
from gare.solver.result import Result

DEFAULT_SECONDS = 10.0
SECONDS_A_TRAIN_TO_COMPARE = 0.0001  # to find what differs from the old plan
MOST_HISTORIES = 12  # that are tried
TUNING = RevisionSettings()


@dataclass(frozen=True, slots=True, kw_only=True)
class Replanned(Result):
    changed: Difference  # from the old plan


def default_change_cost(instance: Instance) -> float:
    """The price of a changed train: enough that none moves for a small gain, and some do for a call."""
    share = TUNING.change_cost_by_service if instance.parameters.by_service else TUNING.change_cost
    return share * float(instance.parameters.uncovered_cost)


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
    """With `strict` at None, the new plan is strict if the old one is and the changes allow it."""
    judge = cache(lambda: check(unchanged, plan))  # as late as may be, so that the first plan comes sooner
    is_strict = (not instance.is_operating and not any(judge().doubts.values())) if strict is None else strict
    run.reserve(SECONDS_A_TRAIN_TO_COMPARE * len(instance.trains) * (1 if judge.cache_info().currsize else 4))
    price = default_change_cost(instance) if change_cost is None else min(change_cost, _forbidding_price(instance))
    replanner = Replanner(instance, plan, run, replace(options, strict=is_strict), keep, price)
    result, before = replanner.run_from(max(0, now or 0), may_bend=strict is None), judge()
    difference = difference_of(instance, plan, result.plan, before, result.verdict)
    return Replanned(result.plan, result.verdict, result.history, result.iterations, changed=difference)


def _forbidding_price(instance: Instance) -> float:
    """Far more than the empty plan costs. A higher price would only drown the objective in rounding."""
    calls, prices = len(instance.trains) + len(instance.departures), instance.parameters
    return 100 * float(1 + calls * prices.uncovered_cost + len(instance.reuses) * prices.reuse_cost)


class Replanner:
    """`instance` is the changed one."""

    def __init__(
        self, instance: Instance, plan: Plan, run: Run[Plan], options: Options, keep: frozenset[str], price: float
    ) -> None:
        options.require_end(run.seconds)
        self.instance, self.plan, self.run, self.options = instance, plan, run, options
        self.keep, self.price = keep, price
        self.made = calls_made(plan)
        self.ordered: frozenset[str] = frozenset()  # the trains that must form a departure

    @collector_paused()
    def run_from(self, now: int, may_bend: bool) -> Result:
        """Raises Stranded if no plan is found. With `may_bend`, strictness is given up before that."""
        history = history_of(self.instance, self.plan, now, self.keep)
        refusals: list[Stranded] = []
        while True:
            try:
                return self._replan(history)
            except Stranded as refusal:
                refusals.append(refusal)
                following = self._yield(history, refusal, may_bend) if len(refusals) < MOST_HISTORIES else None
                if following is None:
                    raise refusals[0] from None
                history = following

    def _yield(self, history: History, refusal: Stranded, may_bend: bool) -> History | None:
        """The next thing to try, the mildest first. No past is taken back for an order, or from a kept train."""
        if self.instance.disruption is None:
            return None
        yielding = Yielding(
            self.instance, self.plan, history, (each for each in refusal.trains if each not in self.keep)
        )
        if following := yielding.standing_longer() or yielding.diverting():
            return following
        if may_bend and self.options.strict:
            self.options = replace(self.options, strict=False)
            return history
        return yielding.rewinding(self.keep | self.ordered)

    def _replan(self, history: History) -> Result:
        run, options, began = self.run, self.options, self.run.elapsed()
        old = OldPlan(Problem(self.instance, options.strict, takes_plans=True), history, self.keep, self.price)
        note_expectations(old, self.made, TUNING)
        self.ordered = frozenset(train.unit.name for train in old.trains if train.must_depart)
        preparing = run.elapsed() - began
        incumbent = RevisedIncumbent(old, self.plan, self.keep, run, options)
        manners = iter(self._manners())
        revision = self._first_plan(incumbent, manners)
        run.reserve(preparing)  # letting go of it all takes less than making it did
        if revision is None:
            return incumbent.result(0)
        for manner in manners if self.instance.disruption else ():
            if not (clock := SolverTime(incumbent, revision.schedule)).expired():
                mending = self._mending(old, manner)
                if not mending.mend(clock) and mending.schedule.cost() < revision.schedule.cost():
                    revision = mending.revision
        clock = SolverTime(incumbent, revision.schedule)
        return run_search(Revising(revision, options.settings, TUNING, clock, options.effort), incumbent)

    def _manners(self) -> list[Manner]:
        """Where trains may be held, taking them in turn loses none. Elsewhere it would upset them all."""
        if self.instance.parameters.max_hold and self.instance.disruption:
            in_turn = Manner(bound_first=True, in_turn=True)
            return [in_turn, Manner(), in_turn._replace(moving_weight=TUNING.firmness)]
        return [Manner(), Manner(bound_first=True)]

    def _mending(self, old: OldPlan, manner: Manner) -> Mending:
        mending = Mending(Revision(old, self.run.seed, TUNING), self.options.settings, TUNING, manner)
        mending.adopt()
        return mending

    def _first_plan(self, incumbent: RevisedIncumbent, manners: Iterator[Manner]) -> Revision | None:
        """Give the incumbent a plan. None if that is the old one, and the search has none to go on from."""
        old = incumbent.old
        for manner in manners:
            mending = self._mending(old, manner)
            doomed, refusal = beyond_help(old, mending.schedule, self.keep), None
            trains = doomed or [unit.name for unit in mending.mend(SolverTime(incumbent, mending.schedule))]
            if not trains:
                mended, refusal, *_ = incumbent.begin(mending.revision)
                trains = [train for violation in refusal.violations for train in violation.trains]
                trains += old.history.disturbed(mended, self.keep)
            if not trains or doomed or manner.bound_first:
                break
        overstays = any(each.itinerary and mending.revision.upset.overstay_cost(each.itinerary) for each in old.trains)
        if trains or (incumbent.plan != self.plan and not overstays and not self._is_out_of_date()):
            incumbent.offer_old_plan()
        if incumbent.total == math.inf:
            raise stranded(old, trains, self.keep, refusal, was_searched=not doomed and refusal is None)
        return None if trains else mending.revision

    def _is_out_of_date(self) -> bool:
        """A quick test: whether the old plan makes a call too soon, or one that is no more."""
        due = {
            call.id: call.time
            for calls in (self.instance.arrivals, self.instance.departures)
            for call in calls.values()
        }
        return any(made.event.time < due.get(name, math.inf) for name, made in self.made.items())
