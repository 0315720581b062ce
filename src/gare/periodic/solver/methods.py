"""The methods. Each takes a problem, a deadline and a seed."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from gare.periodic.model import Method, Problem
from gare.periodic.solver.endless import within_one_period
from gare.periodic.solver.pairs import Pairs
from gare.periodic.solver.phase import by_phase
from gare.periodic.solver.program import Program
from gare.periodic.solver.relaxation import relaxed_schedule
from gare.periodic.solver.schedule import Outcome
from gare.periodic.solver.windows import Windows
from gare.runtime.deadline import Deadline

_SAMPLED_PERIODS = 30  # of a range of frequencies, tried by phase


def exact(problem: Problem, deadline: Deadline, seed: int, pairs: Pairs) -> Outcome:
    return Program(problem, pairs, deadline).solve(seed)


def filter2(problem: Problem, deadline: Deadline, seed: int) -> Outcome:
    """The paper's Table 2: relax, search windows round the relaxed crossings, widen, fix the order."""
    windows = Windows(problem, Pairs.POSSIBLE, deadline, seed)
    outcome = windows.first_solution(relaxed_schedule(Program(problem, Pairs.POSSIBLE, deadline)))
    return Outcome(windows.improved(outcome.schedule)) if outcome.schedule else outcome


def incremental(problem: Problem, deadline: Deadline, seed: int) -> Outcome:
    """Coordinate one train each way, then twice as many round the crossings found so far, and so on."""
    count = 1
    outcome = exact(with_trains(problem, count), deadline, seed, Pairs.POSSIBLE)
    while outcome.schedule and with_trains(problem, count) != problem:
        count *= 2
        windows = Windows(with_trains(problem, count), Pairs.POSSIBLE, deadline, seed)
        outcome = windows.first_solution(outcome.schedule)
    if outcome.schedule and count > 1:
        return Outcome(windows.improved(outcome.schedule))
    return outcome  # if some of the trains do not fit, all of them do not


def shift(problem: Problem, deadline: Deadline, seed: int) -> Outcome:
    """Model the first train each way, and one crossing for each difference of two trains' numbers."""
    return exact(within_one_period(problem), deadline, seed, Pairs.DIFFERENCES)


def auto(problem: Problem, deadline: Deadline, seed: int) -> Outcome:
    """The path over phases where it settles the matter; otherwise the shift model, to beat what the path found."""
    low, high = problem.request.frequency
    periods = range(high, low - 1, -max(60, (high - low) // _SAMPLED_PERIODS))
    outcomes = [by_phase(problem, period, deadline) for period in periods]
    if low == high and outcomes[0].proved:
        return outcomes[0]
    best = min((one.schedule for one in outcomes if one.schedule), key=lambda one: one.journey, default=None)
    return Program(within_one_period(problem), Pairs.DIFFERENCES, deadline).solve(seed, better_than=best)


def with_trains(problem: Problem, most: int) -> Problem:
    """The problem with at most so many trains each way."""
    series = {way: replace(one, trains=min(one.trains, most)) for way, one in problem.request.series.items()}
    return replace(problem, request=replace(problem.request, series=series))


METHODS: dict[Method, Callable[[Problem, Deadline, int], Outcome]] = {
    Method.AUTO: auto,
    Method.SHIFT: shift,
    Method.FULL: partial(exact, pairs=Pairs.ALL),
    Method.FILTER1: partial(exact, pairs=Pairs.POSSIBLE),
    Method.FILTER2: filter2,
    Method.INCREMENTAL: incremental,
}
