"""The three methods behind one call."""

from functools import partial

from gare.dispatch.model import DEFAULT_SECONDS, DispatchMethod, DispatchProblem, DispatchResult, Solution
from gare.dispatch.solver.backtracking import Backtracking
from gare.dispatch.solver.bounds import Bounds
from gare.dispatch.solver.incumbent import BestSolution
from gare.dispatch.solver.search import DispatchSearch
from gare.dispatch.solver.settings import DispatchSettings
from gare.dispatch.validation import validate
from gare.runtime.arguments import choice, whole_number
from gare.runtime.budget import Effort
from gare.runtime.deadline import Deadline
from gare.runtime.run import Run, Watcher, run_for_caller


def solve(
    problem: DispatchProblem,
    time_limit: float | Deadline | None = None,
    *,
    seed: int | None = 0,
    method: DispatchMethod | str = DispatchMethod.SEARCH,
    target: int = 0,
    workers: int | None = None,
    iterations: int | None = None,
    on_progress: Watcher | None = None,
) -> DispatchResult:
    """The best solution found in so many seconds; sooner with a proof, or with a cost of at most `target`.

    The time is 60 s if neither it nor `iterations` is given. The search uses every core unless `workers` says
    otherwise. The same `seed`, `iterations` and `workers` give the same solution.
    """
    method, target = choice("method", method, DispatchMethod), whole_number("target", target)
    effort = Effort.checked(workers, iterations, method, DispatchMethod.SEARCH)
    validate(problem)
    solver = partial(solve_by, problem, method=method, target=target, effort=effort)
    return run_for_caller(
        solver, time_limit, seed, on_progress, default_seconds=effort.default_seconds(DEFAULT_SECONDS)
    )


def solve_by(
    problem: DispatchProblem, run: Run[Solution], method: DispatchMethod, target: int, effort: Effort
) -> DispatchResult:
    """The problem must be valid."""
    bounds = Bounds(problem)
    incumbent = BestSolution(run, bounds.floor, target)
    if not all(alone.feasible for alone in bounds.alone):
        incumbent.close()
    elif method is DispatchMethod.SEARCH:
        DispatchSearch(bounds, incumbent, DispatchSettings(), effort).run()
    else:
        Backtracking(
            bounds, incumbent, DispatchSettings(), run.seed, routes_first=method is DispatchMethod.SEQUENTIAL
        ).run()
    return incumbent.result()
