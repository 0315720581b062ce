"""`solve`: the solver proposes, the checker disposes, and the clock bounds both."""

from contextlib import closing

from gare.io.bulk import collector_paused
from gare.model import Instance, Plan
from gare.runtime.rng import Rng
from gare.runtime.run import Run, Watcher, run_for_caller
from gare.solver.data.problem import Problem
from gare.solver.greedy.phases import COMPLETE, IMMEDIATE, Greedy
from gare.solver.incumbent import Incumbent, SolverTime
from gare.solver.options import DEFAULT_SECONDS, Options
from gare.solver.parallel.search import Search
from gare.solver.result import Result
from gare.solver.schedule.adoption import adopt
from gare.solver.schedule.schedule import Schedule
from gare.solver.schedule.snapshot import Snapshot


def solve(
    instance: Instance,
    *,
    time_limit: float | None = None,
    seed: int | None = 0,
    method: str = "search",
    workers: int | None = None,
    iterations: int | None = None,
    start: Plan | None = None,
    strict: bool = True,
    on_progress: Watcher | None = None,
) -> Result:
    """The best feasible plan found, with the checker's verdict on it.

    `time_limit` is in seconds: 60 if neither it nor `iterations` is given. `method` is "search", "greedy" or
    "immediate". The search has a worker on each core, up to four, unless `workers` says otherwise. The same `seed`,
    `iterations` and `workers` give the same plan. Unless `strict` is False, the plan also keeps the rules S1 to S4. It
    is never worse than a feasible `start`, unless that must first be made strict. `on_progress` is called about once a
    second. Ctrl-C raises `gare.Interrupted`, which holds the result so far.
    """
    from gare.io.validation import ensure_valid, ensure_valid_plan  # which the commands have no need to load

    options = Options.checked(method, workers, iterations, start, strict)
    ensure_valid(instance)
    if start is not None:
        ensure_valid_plan(start, "start")
    return run_for_caller(
        lambda run: solve_by(instance, run, options),
        time_limit,
        seed,
        on_progress,
        default_seconds=options.effort.default_seconds(DEFAULT_SECONDS),
    )


@collector_paused()  # the search leaves no cycles behind, and passes over a booked plan would only slow it
def solve_by(instance: Instance, run: Run[Plan], options: Options) -> Result:
    """Prepare the instance, run the method, and return the best of its plans that the checker accepts."""
    options.require_end(run.seconds)
    incumbent = Incumbent(instance, run, options)
    began = run.elapsed()
    schedule = Schedule(Problem(instance, options.strict, takes_plans=options.start is not None), Rng(run.seed))
    run.reserve(run.elapsed() - began)  # letting go of it all takes less than making it did
    clock = SolverTime(incumbent, schedule)
    if options.method != "search":
        Greedy(schedule, clock).run(COMPLETE if options.method == "greedy" else IMMEDIATE)
        incumbent.finish(Snapshot.of(schedule))
        return incumbent.result(0)
    # A start plan that must be mended is booked however short the time is, or all of it would be lost.
    if options.start is not None and (incumbent.plan is not options.start or not clock.expired()):
        adopt(schedule, options.start)
    search = Search(schedule, options.settings, clock, options.effort)
    incumbent.inherit_cores(search.workers)
    return run_search(search, incumbent)


def run_search(search: Search, incumbent: Incumbent) -> Result:
    """To its end, with the incumbent checking and saving as it goes."""
    with closing(incumbent), closing(search.run()) as progress:
        for _ in progress:
            incumbent.follow(search.best, may_fork=search.workers > 1)
    incumbent.finish(search.best)
    return incumbent.result(search.steps)
