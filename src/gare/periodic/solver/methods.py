"""The methods. Each takes a problem and the run's incumbent, to which it offers what it finds."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from gare.periodic.model import Method, Problem
from gare.periodic.solver.days import holds_overnight, meets_other_days
from gare.periodic.solver.endless import is_endless, within_one_period
from gare.periodic.solver.incumbent import Incumbent
from gare.periodic.solver.pairs import Pairs
from gare.periodic.solver.program import Program
from gare.periodic.solver.relaxation import relaxed_schedule
from gare.periodic.solver.schedule import Outcome
from gare.periodic.solver.windows import Windows


def exact(problem: Problem, best: Incumbent, pairs: Pairs) -> Outcome:
    return Program(problem, pairs, best.run).solve(best.run.seed, better_than=best.schedule, found=best.offer)


def filter2(problem: Problem, best: Incumbent) -> Outcome:
    """The paper's Table 2: relax, search windows round the relaxed crossings, widen, fix the order."""
    windows = Windows(problem, Pairs.POSSIBLE, best.run, best.run.seed, best.offer)
    outcome = windows.first_solution(relaxed_schedule(Program(problem, Pairs.POSSIBLE, best.run)))
    return Outcome(windows.improved(outcome.schedule)) if outcome.schedule else outcome


def incremental(problem: Problem, best: Incumbent) -> Outcome:
    """Coordinate one train each way, then twice as many round the crossings found so far, and so on."""
    count, run = 1, best.run
    if (part := _part(problem, count)) == problem:
        return exact(problem, best, Pairs.POSSIBLE)
    outcome = Program(part, Pairs.POSSIBLE, run).solve(run.seed)
    while outcome.schedule and part != problem:
        count *= 2
        part = _part(problem, count)
        windows = Windows(part, Pairs.POSSIBLE, run, run.seed, best.offer if part == problem else None)
        outcome = windows.first_solution(outcome.schedule)
    if outcome.schedule:
        return Outcome(windows.improved(outcome.schedule))
    return outcome  # if some of the trains do not fit, all of them do not


def shift(problem: Problem, best: Incumbent) -> Outcome:
    """Model the first train each way, and one crossing for each difference of two trains' numbers."""
    if is_endless(problem) and meets_other_days(problem):
        # Without the next day's trains the model is far easier, and its answer often stands.
        easier = Program(within_one_period(replace(problem, sample=True)), Pairs.DIFFERENCES, best.run)
        outcome = easier.solve(best.run.seed, better_than=best.schedule, share=0.5)
        if outcome.schedule and holds_overnight(problem, outcome.schedule):
            best.offer(outcome.schedule)
        if outcome.proved and outcome.schedule is best.schedule:
            return outcome
    return exact(within_one_period(problem), best, Pairs.DIFFERENCES)


def with_trains(problem: Problem, most: int) -> Problem:
    """The problem with at most so many trains each way."""
    series = {way: replace(one, trains=min(one.trains, most)) for way, one in problem.request.series.items()}
    return replace(problem, request=replace(problem.request, series=series))


def _part(problem: Problem, most: int) -> Problem:
    """A few trains of a long service may lie within one day, but must not be held to repeat."""
    part = with_trains(problem, most)
    return problem if part == problem else replace(part, sample=True)


METHODS: dict[Method, Callable[[Problem, Incumbent], Outcome]] = {
    Method.AUTO: shift,  # to beat what the path over phases found, where that did not settle the matter
    Method.SHIFT: shift,
    Method.FULL: partial(exact, pairs=Pairs.ALL),
    Method.FILTER1: partial(exact, pairs=Pairs.POSSIBLE),
    Method.FILTER2: filter2,
    Method.INCREMENTAL: incremental,
}
