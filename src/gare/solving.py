"""`solve`: the solver proposes, the checker disposes, and the clock bounds both."""

import gc
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from gare.checker import Verdict
from gare.errors import InputError
from gare.incumbent import Incumbent, Progress, SolverTime
from gare.model import Instance, Plan
from gare.runtime.cores import available_cores
from gare.runtime.deadline import Deadline
from gare.runtime.rng import Rng
from gare.solver.adoption import adopt
from gare.solver.greedy.phases import COMPLETE, IMMEDIATE, Greedy
from gare.solver.occupancy.schedule import Schedule
from gare.solver.problem import Problem
from gare.solver.search.rounds import Search
from gare.solver.settings import Settings

__all__ = ["Result", "solve"]

METHODS = ("search", "greedy", "immediate")
DEFAULT_SECONDS = 60.0


@dataclass(frozen=True, slots=True)
class Result:
    plan: Plan
    verdict: Verdict  # the checker's
    history: tuple[tuple[float, float], ...] = ()  # (seconds, best objective so far)
    iterations: int = 0  # steps of the search


@dataclass(frozen=True, slots=True)
class Options:
    method: str = "search"
    seed: int = 0
    workers: int | None = None
    iterations: int | None = None
    start: Plan | None = None
    settings: Settings = field(default_factory=Settings)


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
        incumbent = Incumbent(instance, options.start, deadline, save)
        began = deadline.elapsed()
        schedule = Schedule(Problem(instance), Rng(options.seed))
        deadline.reserve(deadline.elapsed() - began)  # letting go of it all takes less than making it did
        clock = SolverTime(incumbent, schedule)
        iterations = 0
        if options.method == "search":
            if options.start is not None and not clock.expired():
                adopt(schedule, options.start)
            workers = options.workers or available_cores()
            search = Search(schedule, options.settings, clock, workers, options.iterations)
            for _ in search.run(lambda: incumbent.offer(search.best()) if incumbent.is_due(schedule) else None):
                show(incumbent.note(schedule))
            schedule, iterations = search.best(), search.steps
        else:
            Greedy(schedule, clock).run(COMPLETE if options.method == "greedy" else IMMEDIATE)
        incumbent.note(schedule)
        incumbent.offer(schedule)
        return Result(incumbent.plan, incumbent.verdict, tuple(incumbent.history), iterations)


def _validate(options: Options) -> None:
    if options.method not in METHODS:
        raise InputError(f"unknown method {options.method!r}: choose from {', '.join(METHODS)}")
    if options.method != "search" and (options.start is not None or options.iterations is not None):
        raise InputError(f"a start plan and an iteration limit are for the search, not for method {options.method!r}")
    if (options.workers is not None and options.workers < 1) or (options.iterations or 0) < 0:
        raise InputError("workers must be at least 1, and iterations at least 0")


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
