"""For an infeasible request: which one requirement to relax, and by how much.

Relaxing a requirement further never loses a timetable, so the least amount is found by bisection.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from gare.io.numbers import format_decimal
from gare.model import DAY
from gare.periodic.io import values
from gare.periodic.model import MAX_DURATION, MAX_SLACK, Direction, PeriodicProblem, Range
from gare.periodic.solver.days import may_repeat, standing_violations
from gare.periodic.solver.endless import within_one_period
from gare.periodic.solver.methods import with_trains
from gare.periodic.solver.pairs import Pairs
from gare.periodic.solver.phase import by_phase
from gare.periodic.solver.program import TimetableProgram, TooLarge
from gare.periodic.solver.schedule import MethodOutcome
from gare.runtime.deadline import Deadline

_SLACK_STEP = Fraction(1, 10)  # per cent
_TRIAL_SHARE = 0.1  # of the time left, for one trial


class Advice(NamedTuple):
    """With `setting` at `value` and all else as asked, the request has a timetable."""

    setting: str
    value: str
    message: str
    least: bool = True  # False if time ran out before smaller changes were ruled out


class Requirement(NamedTuple):
    relax: Callable[[int], tuple[PeriodicProblem, Advice]]  # by so many steps
    most: int
    first: int = 1  # the first amount to try


def advise(problem: PeriodicProblem, deadline: Deadline, seed: int) -> list[Advice]:
    found = (_least_relaxation(requirement, deadline, seed) for requirement in _requirements(problem))
    return [advice for advice in found if advice]


def _least_relaxation(requirement: Requirement, deadline: Deadline, seed: int) -> Advice | None:
    """Grow the amount until it is enough, then bisect."""
    too_little, enough, least = 0, None, True
    while too_little + 1 < (enough or requirement.most + 1):
        if deadline.expired():
            least = False
            break
        amount = (too_little + enough) // 2 if enough else min(4 * too_little or requirement.first, requirement.most)
        outcome = _trial(requirement.relax(amount)[0], deadline, seed)
        if outcome.schedule:
            enough = amount
        else:
            too_little, least = amount, outcome.proved
    return requirement.relax(enough)[1]._replace(least=least) if enough else None


def _trial(problem: PeriodicProblem, deadline: Deadline, seed: int) -> MethodOutcome:
    if may_repeat(problem) and standing_violations(problem):  # the change has brought the timetable within one day
        return MethodOutcome(proved=True)
    low, high = problem.request.frequency
    if (outcome := by_phase(problem, high, deadline)).schedule or (outcome.proved and low == high):
        return outcome
    try:
        program = TimetableProgram(within_one_period(problem), Pairs.DIFFERENCES, deadline)
    except TooLarge:
        return MethodOutcome()
    return program.solve(seed, any_solution=True, share=_TRIAL_SHARE)


def _requirements(problem: PeriodicProblem) -> Iterator[Requirement]:
    request, existing = problem.request, problem.existing
    trains = max(series.trains for series in request.series.values())
    yield Requirement(partial(_slack, problem), int((MAX_SLACK - request.slack) / _SLACK_STEP), first=50)
    if trains > 1:
        yield Requirement(partial(_frequency, problem), MAX_DURATION - request.frequency.high, first=300)
    for direction, series in request.series.items():
        if series.trains:
            yield Requirement(partial(_window, problem, direction), MAX_DURATION, first=900)
    for name, margin in existing.margins._asdict().items():
        yield Requirement(partial(_margin, problem, name), margin, first=margin)
    for number, closure in enumerate(existing.closures):
        length = closure.end - closure.start
        yield Requirement(partial(_closure, problem, number), length, first=length)
    # A day that repeats may fail where more trains, taken as written, do not. So the fewest of those are tried first.
    spare = trains - 1 - math.ceil(DAY / request.frequency.low)
    yield Requirement(partial(_trains, problem, trains), trains - 1, first=spare if spare > 0 else trains - 1)


def _slack(problem: PeriodicProblem, steps: int) -> tuple[PeriodicProblem, Advice]:
    old = problem.request.slack
    new = old + steps * _SLACK_STEP
    message = f"raise the slack from {format_decimal(old)}% to {format_decimal(new)}%"
    return replace(problem, request=replace(problem.request, slack=new)), Advice("slack", format_decimal(new), message)


def _frequency(problem: PeriodicProblem, seconds: int) -> tuple[PeriodicProblem, Advice]:
    new = Range(problem.request.frequency.low, problem.request.frequency.high + seconds)
    advice = Advice("frequency", values.format_frequency(new), f"allow a period {_spelled(seconds)} longer")
    return replace(problem, request=replace(problem.request, frequency=new)), advice


def _window(problem: PeriodicProblem, direction: Direction, seconds: int) -> tuple[PeriodicProblem, Advice]:
    request = problem.request
    old = request.series[direction]
    new = replace(old, window=Range(max(old.window.low - seconds, 0), old.window.high + seconds))
    message = f"widen the first {direction} departure's window by {_spelled(seconds)} on each side"
    advice = Advice(f"window-{direction}", values.format_window(new.window), message)
    return replace(problem, request=replace(request, series={**request.series, direction: new})), advice


def _margin(problem: PeriodicProblem, name: str, seconds: int) -> tuple[PeriodicProblem, Advice]:
    new = getattr(problem.existing.margins, name) - seconds
    existing = replace(problem.existing, margins=problem.existing.margins._replace(**{name: new}))
    advice = Advice(name, values.format_minutes(new), f"shorten the {name} time by {_spelled(seconds)}")
    return replace(problem, existing=existing), advice


def _closure(problem: PeriodicProblem, number: int, seconds: int) -> tuple[PeriodicProblem, Advice]:
    closures = list(problem.existing.closures)
    old = closures.pop(number)
    new = old._replace(end=old.end - seconds)
    name = values.format_closure(problem.line, old)
    if new.end > new.start:
        closures.append(new)
        advice = Advice("close", values.format_closure(problem.line, new), f"end {name} {_spelled(seconds)} sooner")
    else:
        advice = Advice("close", "", f"lift the closure {name}")
    return replace(problem, existing=replace(problem.existing, closures=tuple(closures))), advice


def _trains(problem: PeriodicProblem, trains: int, fewer: int) -> tuple[PeriodicProblem, Advice]:
    advice = Advice("trains", str(trains - fewer), f"run at most {trains - fewer} each way, not {trains}")
    return with_trains(problem, trains - fewer), advice


def _spelled(seconds: int) -> str:
    minutes, rest = divmod(seconds, 60)
    return " ".join(f"{count} {unit}" for count, unit in ((minutes, "min"), (rest, "s")) if count)
