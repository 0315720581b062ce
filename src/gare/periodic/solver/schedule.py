"""A solution in its smallest form: the period, and the first train each way."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import count

from gare.periodic.model import Direction, PeriodicProblem, Timetable, Timing, Train


@dataclass(frozen=True)
class SeriesTimes:
    period: int
    first: Mapping[Direction, list[Timing]]  # by location; a direction without trains is left out
    journey: int  # of all the request's trains together

    def call(self, direction: Direction, number: int, k: int) -> Timing:
        """Train `number`, counted from 0, at location k."""
        call, shift = self.first[direction][k], number * self.period
        return Timing(call.arrival + shift, call.departure + shift)

    def timetable(self, problem: PeriodicProblem) -> Timetable:
        """The existing timetable with this service added, under names that are still free."""
        existing, line = problem.existing, problem.line
        service = next(name for name in map(str, count(1)) if name not in existing.requests)
        taken = {train.name for train in existing.trains}
        trains = list(existing.trains)
        for direction, series in problem.request.series.items():
            names = (name for n in count(1) if (name := f"{direction[0].upper()}{n}") not in taken)
            for number in range(series.trains):
                calls = {line.locations[k].name: self.call(direction, number, k) for k in line.path(direction)}
                trains.append(Train(next(names), direction, series.type, service, calls))
        return replace(existing, trains=tuple(trains), requests={**existing.requests, service: problem.request})


@dataclass(frozen=True)
class MethodOutcome:
    """What a method found. `proved` says that the schedule is optimal or, without one, that there is none."""

    schedule: SeriesTimes | None = None
    proved: bool = False


Found = Callable[[SeriesTimes], object]  # is told of each schedule as a search finds it


def least_total_journey(problem: PeriodicProblem) -> int:
    """A lower bound: no train ever waits."""
    request = problem.request
    return sum(series.trains * request.least_journey(problem.line, way) for way, series in request.series.items())
