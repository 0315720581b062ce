"""The three methods behind one call."""

from gare.dispatch.model import Method, Problem, Result, Solution
from gare.dispatch.solver.backtracking import Backtracking
from gare.dispatch.solver.bounds import Bounds
from gare.dispatch.solver.incumbent import Incumbent
from gare.dispatch.solver.search import Search
from gare.dispatch.solver.settings import Settings
from gare.dispatch.validation import validate
from gare.runtime.arguments import choice, whole_number
from gare.runtime.deadline import Deadline
from gare.runtime.run import Run, Watcher, run_for_caller


def solve(
    problem: Problem,
    time_limit: float | Deadline | None = 60.0,
    *,
    seed: int | None = 0,
    method: Method | str = Method.SEARCH,
    target: int = 0,
    on_progress: Watcher | None = None,
) -> Result:
    """The best solution found in so many seconds; sooner with a proof, or with a cost of at most `target`."""
    options = choice("method", method, Method), whole_number("target", target)
    return run_for_caller(
        lambda run: solve_by(problem, run, *options), time_limit, seed, on_progress, default_seconds=60
    )


def solve_by(problem: Problem, run: Run[Solution], method: Method, target: int) -> Result:
    validate(problem)
    bounds = Bounds(problem)
    incumbent = Incumbent(run, bounds.floor, target)
    if not all(alone.feasible for alone in bounds.alone):
        incumbent.close()
    elif method is Method.SEARCH:
        Search(bounds, incumbent, Settings(), run.seed).run()
    else:
        Backtracking(bounds, incumbent, Settings(), run.seed, routes_first=method is Method.SEQUENTIAL).run()
    return incumbent.result()
