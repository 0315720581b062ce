"""Endless series at one period, by dynamic programming along the line.

The phase at a point is the time an up train passes it less the time a down train does, modulo the period. It falls
along the line by both running times over a section and by both dwells at a location, and each rule between opposing
trains forbids an interval of it. So the least waiting is a shortest path over (location, phase).

The path ignores the slack, the windows and the next day's trains. If there is none, no timetable exists; if it keeps
to them, it is optimal.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gare.periodic.model import Direction, PeriodicProblem, Timing
from gare.periodic.solver.days import holds_overnight
from gare.periodic.solver.endless import is_endless
from gare.periodic.solver.schedule import Found, MethodOutcome, SeriesTimes
from gare.runtime.deadline import Deadline

Costs = NDArray[np.float64]  # the least weighted waiting that reaches each phase

_MOST_STATES = 20_000_000
_SAMPLED_PERIODS = 30  # of a range of frequencies


class Forbid(NamedTuple):
    """The phase is not strictly between these."""

    low: int
    high: int


class Advance(NamedTuple):
    seconds: int


class Dwell(NamedTuple):
    """One direction's stay at a station."""

    direction: Direction
    location: int
    stop: int
    expedition: int  # 0 if the train leaves on double track


def over_periods(problem: PeriodicProblem, deadline: Deadline, found: Found) -> MethodOutcome:
    """The best of some periods in the request's range. That settles the matter only if the range is one period."""
    low, high = problem.request.frequency
    if low == high:
        return by_phase(problem, high, deadline)
    schedules = []
    for period in range(high, low - 1, -max(60, (high - low) // _SAMPLED_PERIODS)):
        if schedule := by_phase(problem, period, deadline).schedule:
            schedules.append(schedule)
            found(schedule)
    return MethodOutcome(min(schedules, key=lambda one: one.journey, default=None))


def by_phase(problem: PeriodicProblem, period: int, deadline: Deadline) -> MethodOutcome:
    """The best timetable at this period, or the proof that there is none, or nothing if this method cannot tell."""
    margins = problem.existing.margins
    either_waits = margins.expedition and not margins.reception  # of two trains that arrive in one instant
    too_large = 2 * period * len(problem.line.locations) > _MOST_STATES
    if not is_endless(problem) or period <= max(margins) or either_waits or too_large:
        return MethodOutcome()
    path = PhasePath(problem, period)
    if not path.forward(deadline):
        return MethodOutcome()
    if np.isinf(path.costs.min()):
        return MethodOutcome(proved=True)
    schedule = _schedule(problem, period, *path.backward())
    return MethodOutcome(schedule, proved=schedule is not None)


def _steps(problem: PeriodicProblem) -> Iterator[Forbid | Advance | Dwell]:
    line, series = problem.line, problem.request.series
    reception, expedition, _ = problem.existing.margins
    if line.is_single(0):
        yield Forbid(-expedition, 1)
    for k in range(len(line.sections)):
        down_stop, up_stop = (series[way].stops.get(k, 0) for way in Direction)
        if line.is_halt(k):
            yield Forbid(-max(reception, 1), max(reception, 1) + down_stop + up_stop)
            yield Advance(down_stop + up_stop)
        elif k:
            # Between the two dwells, the phase is the difference of the arrivals.
            yield Dwell(Direction.UP, k, up_stop, expedition * line.is_single(k - 1))
            if line.is_single(k - 1) or line.is_single(k):
                yield Forbid(-reception, reception)
            yield Dwell(Direction.DOWN, k, down_stop, expedition * line.is_single(k))
        both_ways = sum(line.running_time(k, series[way].type, way) for way in Direction)
        if line.is_single(k):
            yield Forbid(0, both_ways)
        yield Advance(both_ways)
    if line.is_single(len(line.sections) - 1):
        yield Forbid(-1, expedition)


class PhasePath:
    def __init__(self, problem: PeriodicProblem, period: int) -> None:
        self.problem, self.period = problem, period
        self.costs: Costs = np.zeros(period)
        self._trail: list[Advance | tuple[Dwell, Costs]] = []

    def forward(self, deadline: Deadline) -> bool:
        for step in _steps(self.problem):
            if deadline.expired():
                return False
            if isinstance(step, Forbid):
                self.costs[np.arange(step.low + 1, step.high) % self.period] = np.inf
            elif isinstance(step, Advance):
                self._trail.append(step)
                self.costs = np.roll(self.costs, -step.seconds)
            else:
                self._trail.append((step, self.costs))
                self.costs = self._after(step, self.costs)
        return True

    def backward(self) -> tuple[int, dict[tuple[Direction, int], int]]:
        """The phase at the first location, and the dwells at the stations."""
        phase, dwells = int(self.costs.argmin()), {}
        waits = np.arange(self.period)
        for entry in reversed(self._trail):
            if isinstance(entry, Advance):
                phase = (phase + entry.seconds) % self.period
                continue
            step, costs = entry
            sources = (phase + step.stop + waits) % self.period
            since = sources if step.direction is Direction.UP else np.full(self.period, -phase % self.period)
            allowed = (since >= step.expedition) | (step.stop + waits < since)
            wait = int(np.where(allowed, costs[sources] + self._weight(step) * waits, np.inf).argmin())
            phase, dwells[step.direction, step.location] = int(sources[wait]), step.stop + wait
        return phase, dwells

    def _after(self, step: Dwell, before: Costs) -> Costs:
        """`since` is the time from an opposing arrival to this departure: the phase before an up train's dwell, and
        minus the phase after a down train's. Under the expedition time, the train must have come in second."""
        period, weight, up = self.period, self._weight(step), step.direction is Direction.UP
        since = np.arange(step.expedition)
        clear = before.copy()
        if up:
            clear[since] = np.inf
        ramp = weight * np.arange(2 * period)
        least_ahead = np.minimum.accumulate((np.tile(clear, 2) + ramp)[::-1])[::-1]
        after: Costs = np.roll((least_ahead - ramp)[:period], -step.stop)
        if not up:
            after[-since] = np.inf
        for dwell in range(step.stop, step.expedition - self.problem.existing.margins.reception):
            soon = since[dwell + 1 :]
            sources, targets = (soon, soon - dwell) if up else (dwell - soon, -soon)
            after[targets] = np.minimum(after[targets], before[sources] + weight * (dwell - step.stop))
        return after

    def _weight(self, step: Dwell) -> int:
        return self.problem.request.series[step.direction].trains


def _schedule(
    problem: PeriodicProblem, period: int, phase: int, dwells: dict[tuple[Direction, int], int]
) -> SeriesTimes | None:
    """The earliest timetable with this phase and these dwells, if it keeps what the path ignored."""
    line, request = problem.line, problem.request
    calls, journey = {}, {}
    for way, series in request.series.items():
        calls[way], time = [Timing(0, 0)] * len(line.locations), 0
        for section, _, k in line.legs(way):
            arrival = time + line.running_time(section, series.type, way)
            time = arrival + dwells.get((way, k), series.stops.get(k, 0))
            calls[way][k] = Timing(arrival, time)
        journey[way] = time
        if time > request.longest_journey(line, way) or any(end - start >= period for start, end, _ in calls[way]):
            return None

    down, up = (request.series[way].window for way in Direction)
    lag = (phase - journey[Direction.UP] - (up.low - down.low)) % period  # of the up train within its window
    fitting = [(d, u) for d, u in ((0, lag), (period - lag, 0)) if down.low + d <= down.high and up.low + u <= up.high]
    total = sum(request.series[way].trains * journey[way] for way in Direction)
    for delays in sorted(fitting, key=sum):
        first = {}
        for way, delay in zip(Direction, delays, strict=True):
            start = request.series[way].window.low + delay
            first[way] = [Timing(start + call.arrival, start + call.departure) for call in calls[way]]
        if holds_overnight(problem, schedule := SeriesTimes(period, first, total)):
            return schedule
    return None
