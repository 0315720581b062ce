"""The period and the times of the trains."""

from dataclasses import dataclass
from functools import cached_property

from ortools.sat.python.cp_model import CpModel, LinearExpr

from gare.periodic.model import Direction, PeriodicProblem, Range, Train

Time = LinearExpr | int


@dataclass(frozen=True)
class TrainTimes:
    """A train's times by location: expressions for a new train, numbers for an existing one."""

    direction: Direction
    arrival: list[Time]
    departure: list[Time]
    span: Range  # from the earliest that it can set out to the latest that it can arrive

    def later(self, seconds: int) -> "TrainTimes":
        arrival, departure = ([time + seconds for time in times] for times in (self.arrival, self.departure))
        return TrainTimes(self.direction, arrival, departure, Range(self.span.low + seconds, self.span.high + seconds))


class Variables:
    """With `copies`, only the first train each way has variables: train i is that train, i periods later."""

    def __init__(self, model: CpModel, problem: PeriodicProblem, copies: bool) -> None:
        self.model, self.problem, self.copies = model, problem, copies
        self.counts = {way: series.trains for way, series in problem.request.series.items() if series.trains}
        low, high = problem.request.frequency
        self.period: Time = low if low == high or max(self.counts.values()) == 1 else model.new_int_var(low, high, "")
        self._runs: dict[tuple[Direction, int], TrainTimes] = {}

    def run(self, direction: Direction, number: int = 0) -> TrainTimes:
        """A new train, made when it is first asked for."""
        if (direction, number) not in self._runs:
            make = self._copy if number and self.copies else self._free
            self._runs[direction, number] = make(direction, number)
        return self._runs[direction, number]

    def span(self, direction: Direction, number: int) -> Range:
        """The earliest departure and the latest arrival of a new train."""
        request = self.problem.request
        window, frequency = request.series[direction].window, request.frequency
        return Range(
            window.low + number * frequency.low, window.high + number * frequency.high + self.longest[direction]
        )

    def start(self, run: TrainTimes) -> Time:
        return run.departure[self.problem.line.path(run.direction)[0]]

    def journey(self, run: TrainTimes) -> Time:
        return run.arrival[self.problem.line.path(run.direction)[-1]] - self.start(run)

    @cached_property
    def longest(self) -> dict[Direction, int]:
        return {way: self.problem.request.longest_journey(self.problem.line, way) for way in Direction}

    @cached_property
    def existing(self) -> list[TrainTimes]:
        return [self._fixed(train) for train in self.problem.existing.trains]

    def _free(self, direction: Direction, number: int) -> TrainTimes:
        """A variable for each departure from a station. Running times (3) and stops at halts give the other times."""
        line, request = self.problem.line, self.problem.request
        series = request.series[direction]
        earliest, latest = self.span(direction, number)
        spread = latest - earliest - request.least_journey(line, direction)
        start = self.model.new_int_var(earliest, latest - self.longest[direction], "")
        arrival: list[Time] = [start] * len(line.locations)
        departure = arrival.copy()
        soonest = earliest
        for section, before, k in line.legs(direction):
            running, stop = line.running_time(section, series.type, direction), series.stops.get(k, 0)
            soonest += running + stop
            arrival[k] = departure[before] + running
            if k in line.inner and not line.is_halt(k):
                departure[k] = self.model.new_int_var(soonest, soonest + spread, "")
            else:
                departure[k] = arrival[k] + stop
        return TrainTimes(direction, arrival, departure, Range(earliest, latest))

    def _copy(self, direction: Direction, number: int) -> TrainTimes:
        first, shift = self.run(direction), number * self.period
        arrival, departure = ([time + shift for time in times] for times in (first.arrival, first.departure))
        return TrainTimes(direction, arrival, departure, self.span(direction, number))

    def _fixed(self, train: Train) -> TrainTimes:
        calls = [train.calls[location.name] for location in self.problem.line.locations]
        arrival: list[Time] = [call.arrival for call in calls]
        departure: list[Time] = [call.departure for call in calls]
        return TrainTimes(train.direction, arrival, departure, Range(train.start, train.start + train.journey))
