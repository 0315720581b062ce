"""`solve`: the solver proposes, the checker disposes, and the clock bounds both."""

import gc
import math
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from gare.checker import Verdict, check
from gare.errors import InputError
from gare.model import Instance, Plan
from gare.runtime.cores import available_cores
from gare.runtime.deadline import Deadline
from gare.runtime.rng import Rng
from gare.solver.adoption import adopt
from gare.solver.export import to_plan
from gare.solver.greedy.phases import COMPLETE, IMMEDIATE, Greedy
from gare.solver.occupancy.schedule import Schedule
from gare.solver.problem import Problem
from gare.solver.search.rounds import Search
from gare.solver.settings import Settings

__all__ = ["Result", "solve"]

METHODS = ("search", "greedy", "immediate")
DEFAULT_SECONDS = 60.0
SECONDS_A_TRAIN = 0.0006  # to check and write a plan, until that has been measured
SAFETY = 1.6  # on that estimate
SAVE_EVERY = 12  # times as long as saving takes


@dataclass(frozen=True, slots=True)
class Result:
    plan: Plan
    verdict: Verdict  # the checker's
    history: tuple[tuple[float, float], ...] = ()  # (seconds, best objective so far)


class Progress(NamedTuple):
    seconds: float
    objective: float
    departures: int


@dataclass(frozen=True, slots=True)
class Options:
    method: str = "search"
    seed: int = 0
    workers: int | None = None
    iterations: int | None = None
    start: Plan | None = None
    settings: Settings | None = None


def solve(
    instance: Instance,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    method: str = "search",
    workers: int | None = None,
    iterations: int | None = None,
    start: Plan | None = None,
) -> Result:
    """The best feasible plan found, with the checker's verdict on it.

    `time_limit` is in seconds: 60 if neither it nor `iterations` is given. `method` is "search", "greedy" or
    "immediate". The search uses every core unless `workers` says otherwise, and never returns a plan worse than a
    feasible `start`. The same `seed`, `iterations` and `workers` give the same plan.
    """
    deadline = Deadline(time_allowed(time_limit, iterations))
    return solve_by(instance, deadline, Options(method, seed, workers, iterations, start))


def time_allowed(time_limit: float | None, iterations: int | None) -> float:
    if time_limit is None:
        return DEFAULT_SECONDS if iterations is None else math.inf
    if not 0 < time_limit < math.inf:
        raise InputError("the time limit must be a positive number of seconds")
    return time_limit


def solve_by(
    instance: Instance,
    deadline: Deadline,
    options: Options,
    save: Callable[[Plan], None] | None = None,
    show: Callable[[Progress], None] = lambda progress: None,
) -> Result:
    """`solve` for a front end, which is given each checked improvement to `save` and the progress to `show`."""
    _validate(options)
    with _collector_paused():
        best = _Incumbent(instance, options.start, deadline, save)
        schedule = Schedule(Problem(instance), Rng(options.seed))
        clock = _SolverTime(deadline, best, schedule)
        if options.method == "search":
            if options.start is not None and not clock.expired():
                adopt(schedule, options.start)
            workers = options.workers or available_cores()
            search = Search(schedule, options.settings or Settings(), clock, workers, options.iterations)
            for _ in search.run(lambda: best.offer_if_due(schedule, search.best_cost)):
                show(best.note(schedule))
        else:
            Greedy(schedule, clock).run(COMPLETE if options.method == "greedy" else IMMEDIATE)
        best.note(schedule)
        best.offer(schedule)
        return best.result()


def _validate(options: Options) -> None:
    if options.method not in METHODS:
        raise InputError(f"unknown method {options.method!r}: choose from {', '.join(METHODS)}")
    if options.method != "search" and (options.start is not None or options.iterations is not None):
        raise InputError(f"a start plan and an iteration limit are for the search, not for method {options.method!r}")
    if (options.workers is not None and options.workers < 1) or (options.iterations or 0) < 0:
        raise InputError("workers must be at least 1, and iterations at least 0")


class _Incumbent:
    """The best plan that the checker has accepted. No other is ever saved or returned."""

    def __init__(
        self, instance: Instance, start: Plan | None, deadline: Deadline, save: Callable[[Plan], None] | None
    ) -> None:
        self.instance = instance
        self.deadline = deadline
        self.save = save
        self.plan = start or Plan({})
        self.verdict = check(instance, self.plan)
        if not self.verdict.feasible:
            first = self.verdict.violations[0]
            line = f", line {first.line}" if first.line else ""
            raise InputError(f"the start plan is infeasible (rule {first.rule}{line}: {first.message})")
        self.saved = False
        self.seconds_a_train = SECONDS_A_TRAIN
        self.next_offer = 0.0
        self.progress = Progress(0.0, float(self.verdict.objective), self.verdict.departures)
        self.history: list[tuple[float, float]] = []

    def note(self, schedule: Schedule) -> Progress:
        if schedule.cost() < self.progress.objective:
            self.progress = Progress(0.0, schedule.cost(), schedule.tally.departures)
        self.history.append((self.deadline.elapsed(), self.progress.objective))
        return self.progress._replace(seconds=self.deadline.elapsed())

    def offer_if_due(self, schedule: Schedule, best_cost: float) -> None:
        """Save now and then. With nobody to save for, one check is enough to learn how long the last will take."""
        needed = self.seconds_a_train * schedule.tally.trains
        if (
            self.deadline.elapsed() >= self.next_offer
            and schedule.cost() <= best_cost
            and self.deadline.remaining() > 3 * SAFETY * needed
        ):
            self.offer(schedule)
            pause = max(1.0, SAVE_EVERY * self.seconds_a_train * schedule.tally.trains)
            self.next_offer = self.deadline.elapsed() + pause if self.save else math.inf

    def offer(self, schedule: Schedule) -> None:
        if schedule.cost() >= float(self.verdict.objective):
            return
        began = time.monotonic()
        plan = to_plan(schedule)
        verdict = check(self.instance, plan)
        if not verdict.feasible:
            warnings.warn(f"the checker refused a plan of the solver's: {verdict.violations[0].message}", stacklevel=1)
        elif verdict.objective < self.verdict.objective:
            self.plan, self.verdict = plan, verdict
            self._save()
        self.seconds_a_train = (time.monotonic() - began) / max(1, schedule.tally.trains)

    def result(self) -> Result:
        if not self.saved:
            self._save()
        return Result(self.plan, self.verdict, tuple(self.history))

    def _save(self) -> None:
        if self.save:
            self.save(self.plan)
        self.saved = True


class _SolverTime(Deadline):
    """What is left of a deadline once there is time to check and save the plan as it stands."""

    def __init__(self, outer: Deadline, best: _Incumbent, schedule: Schedule) -> None:
        super().__init__(outer.seconds, outer.start)
        self.outer = outer
        self.best = best
        self.tally = schedule.tally

    def remaining(self) -> float:
        return max(0.0, self.outer.remaining() - SAFETY * self.best.seconds_a_train * self.tally.trains - 0.05)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """The search leaves no cycles behind, and the collector's passes over a booked plan would only slow it."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
