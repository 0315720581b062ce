"""The methods. Each takes a problem and the run's incumbent, to which it offers what it finds."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from gare.periodic.model import PeriodicMethod, PeriodicProblem
from gare.periodic.solver.days import holds_overnight, meets_other_days
from gare.periodic.solver.endless import is_endless, within_one_period
from gare.periodic.solver.incumbent import BestTimetable
from gare.periodic.solver.pairs import Pairs
from gare.periodic.solver.program import TimetableProgram
from gare.periodic.solver.relaxation import relaxed_schedule
from gare.periodic.solver.schedule import MethodOutcome
from gare.periodic.solver.windows import CrossingWindows


def exact(problem: PeriodicProblem, best: BestTimetable, pairs: Pairs) -> MethodOutcome:
    return TimetableProgram(problem, pairs, best.run).solve(best.run.seed, better_than=best.schedule, found=best.offer)


def filter2(problem: PeriodicProblem, best: BestTimetable) -> MethodOutcome:
    """The paper's Table 2: relax, search windows round the relaxed crossings, widen, fix the order."""
    windows = CrossingWindows(problem, Pairs.POSSIBLE, best.run, best.run.seed, best.offer)
    outcome = windows.first_solution(relaxed_schedule(TimetableProgram(problem, Pairs.POSSIBLE, best.run)))
    return MethodOutcome(windows.improved(outcome.schedule)) if outcome.schedule else outcome


def incremental(problem: PeriodicProblem, best: BestTimetable) -> MethodOutcome:
    """Coordinate one train each way, then twice as many round the crossings found so far, and so on."""
    count, run = 1, best.run
    if (part := _part(problem, count)) == problem:
        return exact(problem, best, Pairs.POSSIBLE)
    outcome = TimetableProgram(part, Pairs.POSSIBLE, run).solve(run.seed)
    while outcome.schedule and part != problem:
        count *= 2
        part = _part(problem, count)
        windows = CrossingWindows(part, Pairs.POSSIBLE, run, run.seed, best.offer if part == problem else None)
        outcome = windows.first_solution(outcome.schedule)
    if outcome.schedule:
        return MethodOutcome(windows.improved(outcome.schedule))
    return outcome  # if some of the trains do not fit, all of them do not


def shift(problem: PeriodicProblem, best: BestTimetable) -> MethodOutcome:
    """Model the first train each way, and one crossing for each difference of two trains' numbers."""
    if is_endless(problem) and meets_other_days(problem):
        # Without the next day's trains the model is far easier, and its answer often stands.
        easier = TimetableProgram(within_one_period(replace(problem, sample=True)), Pairs.DIFFERENCES, best.run)
        outcome = easier.solve(best.run.seed, better_than=best.schedule, share=0.5)
        if outcome.schedule and holds_overnight(problem, outcome.schedule):
            best.offer(outcome.schedule)
        if outcome.proved and outcome.schedule is best.schedule:
            return outcome
    return exact(within_one_period(problem), best, Pairs.DIFFERENCES)


def with_trains(problem: PeriodicProblem, most: int) -> PeriodicProblem:
    """The problem with at most so many trains each way."""
    series = {way: replace(one, trains=min(one.trains, most)) for way, one in problem.request.series.items()}
    return replace(problem, request=replace(problem.request, series=series))


def _part(problem: PeriodicProblem, most: int) -> PeriodicProblem:
    """A few trains of a long service may lie within one day, but must not be held to repeat."""
    part = with_trains(problem, most)
    return problem if part == problem else replace(part, sample=True)


METHODS: dict[PeriodicMethod, Callable[[PeriodicProblem, BestTimetable], MethodOutcome]] = {
    PeriodicMethod.AUTO: shift,  # to beat what the path over phases found, where that did not settle the matter
    PeriodicMethod.SHIFT: shift,
    PeriodicMethod.FULL: partial(exact, pairs=Pairs.ALL),
    PeriodicMethod.FILTER1: partial(exact, pairs=Pairs.POSSIBLE),
    PeriodicMethod.FILTER2: filter2,
    PeriodicMethod.INCREMENTAL: incremental,
}
