"""Finding the timetable of least total journey time."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from gare.periodic.checker import PeriodicViolation
from gare.periodic.model import PeriodicMethod, PeriodicProblem, Timetable
from gare.periodic.solver.days import standing_violations
from gare.periodic.solver.incumbent import BestTimetable
from gare.periodic.solver.phase import over_periods
from gare.periodic.solver.schedule import MethodOutcome, SeriesTimes, least_total_journey
from gare.runtime.arguments import choice
from gare.runtime.deadline import Deadline
from gare.runtime.libraries import load_ortools
from gare.runtime.run import Run, Watcher, run_for_caller

if TYPE_CHECKING:
    from gare.periodic.solver.advice import Advice

DEFAULT_SECONDS = 60


@dataclass(frozen=True)
class PeriodicResult:
    """`status` is optimal, feasible, infeasible, or unknown when time ran out before any timetable was found."""

    status: str
    timetable: Timetable | None = None
    advice: "tuple[Advice, ...]" = ()
    violations: tuple[PeriodicViolation, ...] = ()  # by the existing trains, which no new ones can mend
    warnings: tuple[str, ...] = ()  # as in the checker's verdict


def solve(
    problem: PeriodicProblem,
    time_limit: float | Deadline | None = DEFAULT_SECONDS,
    *,
    seed: int | None = 0,
    method: str = "auto",
    advice: bool = True,
    on_progress: Watcher | None = None,
) -> PeriodicResult:
    """Solve a problem. With `advice`, the time left after proving it infeasible goes to finding what to relax.

    `on_progress` is told the total journey time so far. Ctrl-C raises `gare.Interrupted`, which holds the result.
    """
    chosen, has_ortools = choice("method", method, PeriodicMethod), load_ortools()
    return run_for_caller(
        lambda run: solve_by(problem, run, chosen, has_ortools, advice),
        time_limit,
        seed,
        on_progress,
        default_seconds=DEFAULT_SECONDS,
    )


def solve_by(
    problem: PeriodicProblem, run: Run[SeriesTimes], method: PeriodicMethod, has_ortools: bool, advice: bool = True
) -> PeriodicResult:
    """Without OR-Tools, what the path over phases finds is the result."""
    warnings = problem.existing.assumptions
    if violations := standing_violations(problem):
        return PeriodicResult("infeasible", violations=violations, warnings=warnings)
    best = BestTimetable(problem, run)
    outcome = over_periods(problem, run, best.offer) if method is PeriodicMethod.AUTO else MethodOutcome()
    if not outcome.proved and (has_ortools or not outcome.schedule):
        from gare.periodic.solver.methods import METHODS

        outcome = METHODS[method](problem, best)
    if schedule := outcome.schedule:
        best.show(schedule)
        timetable, optimal = schedule.timetable(problem), schedule.journey == least_total_journey(problem)
        return PeriodicResult("optimal" if optimal or outcome.proved else "feasible", timetable, warnings=warnings)
    if outcome.proved and advice and has_ortools:
        from gare.periodic.solver.advice import advise

        return PeriodicResult("infeasible", advice=tuple(advise(problem, run, run.seed)), warnings=warnings)
    return PeriodicResult("infeasible" if outcome.proved else "unknown", warnings=warnings)
