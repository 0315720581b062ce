"""Finding the timetable of least total journey time."""

from dataclasses import dataclass

from gare.errors import InputError
from gare.periodic.checker import Violation, check
from gare.periodic.model import Method, Problem, Timetable
from gare.periodic.solver.advice import Advice, advise
from gare.periodic.solver.methods import METHODS
from gare.periodic.solver.objective import least_total_journey
from gare.runtime.deadline import Deadline


@dataclass(frozen=True)
class Result:
    """`status` is optimal, feasible, infeasible, or unknown when time ran out before any timetable was found."""

    status: str
    timetable: Timetable | None = None
    advice: tuple[Advice, ...] = ()
    violations: tuple[Violation, ...] = ()  # by the existing trains, which no new ones can mend


def solve(
    problem: Problem, time_limit: float | Deadline = 60, *, seed: int = 0, method: str = "auto", advice: bool = True
) -> Result:
    """Solve a problem. With `advice`, the time left after proving it infeasible goes to finding what to relax."""
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")
    deadline = Deadline.of(time_limit)
    if violations := check(problem.line, problem.existing).violations:
        return Result("infeasible", violations=violations)
    outcome = METHODS[Method(method)](problem, deadline, seed)
    if schedule := outcome.schedule:
        optimal = outcome.proved or schedule.journey == least_total_journey(problem)
        return Result("optimal" if optimal else "feasible", schedule.timetable(problem))
    if outcome.proved:
        return Result("infeasible", advice=tuple(advise(problem, deadline, seed)) if advice else ())
    return Result("unknown")
