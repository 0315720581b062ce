"""`solve`: the solver proposes, the checker disposes, and the clock bounds both."""

from gare.io.bulk import collector_paused
from gare.model import Instance, Plan
from gare.runtime.run import Run, Watcher, run_for_caller
from gare.solving.incumbent import Incumbent
from gare.solving.methods import improve
from gare.solving.options import DEFAULT_SECONDS, Options
from gare.solving.result import Result

__all__ = ["Result", "solve"]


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
    "immediate". The search uses every core unless `workers` says otherwise. The same `seed`, `iterations` and `workers`
    give the same plan. Unless `strict` is False, the plan also keeps the rules S1 to S4. It is never worse than a
    feasible `start`, unless that must first be made strict. `on_progress` is called about once a second. Ctrl-C raises
    `gare.Interrupted`, which holds the result so far.
    """
    options = Options.checked(method, workers, iterations, start, strict)
    return run_for_caller(
        lambda run: solve_by(instance, run, options),
        time_limit,
        seed,
        on_progress,
        default_seconds=options.effort.default_seconds(DEFAULT_SECONDS),
    )


@collector_paused()  # the search leaves no cycles behind, and passes over a booked plan would only slow it
def solve_by(instance: Instance, run: Run[Plan], options: Options) -> Result:
    options.require_end(run.seconds)
    incumbent = Incumbent(instance, run, options)
    iterations = improve(incumbent, options)
    return Result(incumbent.plan, incumbent.verdict, tuple(incumbent.history), iterations)
