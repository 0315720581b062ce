"""The line's capacity: the shortest period at which a service can run without end."""

from dataclasses import dataclass, replace

from gare.periodic.model import Direction, PeriodicProblem, Range, Timetable
from gare.periodic.solver import DEFAULT_SECONDS
from gare.periodic.solver.layout import Block, blocks_of
from gare.periodic.solver.phase import by_phase
from gare.periodic.solver.schedule import MethodOutcome
from gare.runtime.deadline import Deadline
from gare.runtime.libraries import load_ortools
from gare.runtime.run import run_for_caller


@dataclass(frozen=True)
class Capacity:
    period: int  # seconds
    optimal: bool
    bottleneck: str | None  # the stretch of single track that a train each way holds longest
    lower_bound: int  # on the period: that time, or what the headway and the stops need


def capacity(
    problem: PeriodicProblem, time_limit: float | Deadline | None = DEFAULT_SECONDS, *, seed: int | None = 0
) -> Capacity:
    """For the problem's train types, stops, slack and margins, on an empty line and with free first departures."""
    has_ortools = load_ortools()
    return run_for_caller(
        lambda run: _capacity(problem, run, run.seed, has_ortools),
        time_limit,
        seed,
        None,
        default_seconds=DEFAULT_SECONDS,
    )


def _capacity(problem: PeriodicProblem, deadline: Deadline, seed: int, has_ortools: bool) -> Capacity:
    line, request, margins = problem.line, problem.request, problem.existing.margins
    block = max(blocks_of(line), key=lambda block: _held(problem, block), default=None)
    stops = (stop + 1 for series in request.series.values() for stop in series.stops.values())
    low = max(_held(problem, block) if block else 1, margins.headway, *stops)
    high = max(low, sum(request.least_journey(line, way) + max(margins) for way in Direction))  # one train at a time

    minutes = (period for period in range(low, high, 60) if not deadline.expired())
    high = next(
        (period for period in minutes if by_phase(_endless(problem, period, period), period, deadline).schedule), high
    )

    outcome = _shortest(_endless(problem, low, high), deadline, seed) if has_ortools else MethodOutcome()
    period = outcome.schedule.period if outcome.schedule else high
    bottleneck = line.between(block.first, block.last) if block else None
    return Capacity(period, outcome.proved or period == low, bottleneck, low)


def _shortest(problem: PeriodicProblem, deadline: Deadline, seed: int) -> MethodOutcome:
    from gare.periodic.solver.pairs import Pairs
    from gare.periodic.solver.program import TimetableProgram

    program = TimetableProgram(problem, Pairs.DIFFERENCES, deadline)
    variables = program.variables
    program.model.add(variables.start(variables.run(Direction.UP)) <= variables.period)
    program.model.minimize(variables.period)
    return program.solve(seed)


def _endless(problem: PeriodicProblem, low: int, high: int) -> PeriodicProblem:
    """With so many trains that every difference of two numbers at which trains can meet is there."""
    line, request, margins = problem.line, problem.request, problem.existing.margins
    trains = 3 + (max(request.longest_journey(line, way) for way in Direction) + max(margins)) // low
    windows = {Direction.DOWN: Range(0, 0), Direction.UP: Range(0, high)}
    series = {way: replace(one, trains=trains, window=windows[way]) for way, one in request.series.items()}
    endless = replace(request, series=series, frequency=Range(low, high))
    return PeriodicProblem(line, endless, Timetable(margins=margins), sample=True)


def _held(problem: PeriodicProblem, block: Block) -> int:
    return sum(
        sum(problem.line.running_time(k, series.type, way) for k in block.sections)
        + sum(series.stops.get(k, 0) for k in block.halts)
        for way, series in problem.request.series.items()
    )
