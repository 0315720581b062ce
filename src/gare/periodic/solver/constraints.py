"""A request's rules as linear constraints. Numbers in brackets are those of the paper's Table 1."""

from collections.abc import Iterator, Sequence

from ortools.sat.python.cp_model import CpModel, IntervalVar

from gare.periodic.model import Direction, Range
from gare.periodic.solver.pairs import may_meet
from gare.periodic.solver.separation import Separation
from gare.periodic.solver.variables import Run, Variables


class Constraints(Separation):
    def __init__(self, model: CpModel, variables: Variables) -> None:
        super().__init__(model, variables.problem.line, variables.problem.existing)
        self.variables, self.request = variables, variables.problem.request

    def train(self, direction: Direction, number: int) -> None:
        """(2) frequency, (4) stops and (5) slack. A copy of the first train keeps them by itself."""
        variables, stops = self.variables, self.request.series[direction].stops
        run = variables.run(direction, number)
        for k in self.line.inner:
            if not self.line.is_halt(k):
                self.model.add(run.departure[k] >= run.arrival[k] + stops.get(k, 0))
        self.model.add(variables.journey(run) <= variables.longest[direction])
        if number:
            ahead = variables.run(direction, number - 1)
            for k in self.line.path(direction)[:-1]:
                self.model.add(run.departure[k] == ahead.departure[k] + variables.period)

    def spacing(self, direction: Direction) -> None:
        """A train follows the one before by a headway, and reaches a location after that one has left it."""
        run, period = self.variables.run(direction), self.variables.period
        self.model.add(period >= self.margins.headway)
        for k in self.line.inner:
            self.model.add(run.departure[k] + 1 <= run.arrival[k] + period)

    def earliest_start(self) -> None:
        """On an empty line a timetable can slide in time: take the one that starts when a window opens."""
        opens = []
        for direction in self.variables.counts:
            opens.append(self.model.new_bool_var(""))
            start = self.variables.start(self.variables.run(direction))
            self.after(self.request.series[direction].window.low, start, 0, opens[-1])
        self.model.add_bool_or(opens)

    def existing_trains(self, run: Run) -> None:
        for other in self.variables.existing:
            if may_meet(run.span, other.span, self.margins):
                self.apart(run, other)

    def tracks(self, k: int, runs: Sequence[Run]) -> None:
        """A location holds a train a track. One service alone keeps to that: it has at most one there each way."""
        stays = list(self._stays(k, runs))
        self.model.add_cumulative(stays, [1] * len(stays), self.line.locations[k].tracks)

    def _stays(self, k: int, runs: Sequence[Run]) -> Iterator[IntervalVar]:
        """Stays last a second longer, since a train holds its track at the instant it leaves."""
        for run in runs:
            low, high = run.span
            start, end = (self.model.new_int_var(low, high + 1, "") for _ in range(2))
            self.model.add(start == run.arrival[k])
            self.model.add(end == run.departure[k] + 1)
            yield self.model.new_interval_var(start, self.model.new_int_var(1, high + 1 - low, ""), end, "")
        span = Range(min(run.span.low for run in runs), max(run.span.high for run in runs))
        for train, other in zip(self.existing.trains, self.variables.existing, strict=True):
            if may_meet(span, other.span, self.margins):
                arrival, departure, _ = train.calls[self.line.locations[k].name]
                yield self.model.new_fixed_size_interval_var(arrival, departure + 1 - arrival, "")
