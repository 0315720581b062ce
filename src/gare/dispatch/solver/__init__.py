"""The three methods behind one call."""

from gare.dispatch.model import Method, Problem, Result
from gare.dispatch.solver.backtracking import Backtracking
from gare.dispatch.solver.bounds import Bounds
from gare.dispatch.solver.incumbent import Incumbent
from gare.dispatch.solver.search import Search
from gare.dispatch.solver.settings import Settings
from gare.dispatch.validation import validate
from gare.runtime.deadline import Deadline


def solve(
    problem: Problem,
    time_limit: float | Deadline = 60.0,
    *,
    seed: int = 0,
    method: Method | str = Method.SEARCH,
    target: int = 0,
) -> Result:
    """The best solution found in so many seconds; sooner with a proof, or with a cost of at most `target`."""
    deadline = Deadline.of(time_limit)
    method = Method(method)
    validate(problem)
    bounds = Bounds(problem)
    incumbent = Incumbent(deadline, bounds.floor, target)
    if not all(alone.feasible for alone in bounds.alone):
        incumbent.close()
    elif method is Method.SEARCH:
        Search(bounds, incumbent, Settings(), seed).run()
    else:
        Backtracking(bounds, incumbent, Settings(), seed, routes_first=method is Method.SEQUENTIAL).run()
    return incumbent.result()
