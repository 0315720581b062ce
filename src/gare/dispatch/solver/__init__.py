"""The three methods behind one call."""

from functools import partial

from gare.dispatch.model import DEFAULT_SECONDS, Method, Problem, Result, Solution
from gare.dispatch.solver.backtracking import Backtracking
from gare.dispatch.solver.bounds import Bounds
from gare.dispatch.solver.incumbent import Incumbent
from gare.dispatch.solver.search import Search
from gare.dispatch.solver.settings import Settings
from gare.dispatch.validation import validate
from gare.runtime.arguments import choice, whole_number
from gare.runtime.budget import Effort
from gare.runtime.deadline import Deadline
from gare.runtime.run import Run, Watcher, run_for_caller


def solve(
    problem: Problem,
    time_limit: float | Deadline | None = None,
    *,
    seed: int | None = 0,
    method: Method | str = Method.SEARCH,
    target: int = 0,
    workers: int | None = None,
    iterations: int | None = None,
    on_progress: Watcher | None = None,
) -> Result:
    """The best solution found in so many seconds; sooner with a proof, or with a cost of at most `target`.

    The time is 60 s if neither it nor `iterations` is given. The search uses every core unless `workers` says
    otherwise. The same `seed`, `iterations` and `workers` give the same solution.
    """
    method, target = choice("method", method, Method), whole_number("target", target)
    effort = Effort.checked(workers, iterations, method, Method.SEARCH)
    validate(problem)
    solver = partial(solve_by, problem, method=method, target=target, effort=effort)
    return run_for_caller(
        solver, time_limit, seed, on_progress, default_seconds=effort.default_seconds(DEFAULT_SECONDS)
    )


def solve_by(problem: Problem, run: Run[Solution], method: Method, target: int, effort: Effort) -> Result:
    """The problem must be valid."""
    bounds = Bounds(problem)
    incumbent = Incumbent(run, bounds.floor, target)
    if not all(alone.feasible for alone in bounds.alone):
        incumbent.close()
    elif method is Method.SEARCH:
        Search(bounds, incumbent, Settings(), effort).run()
    else:
        Backtracking(bounds, incumbent, Settings(), run.seed, routes_first=method is Method.SEQUENTIAL).run()
    return incumbent.result()
