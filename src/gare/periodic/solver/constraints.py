"""A request's rules as linear constraints. Numbers in brackets are those of the paper's Table 1."""

from collections.abc import Iterator, Sequence
from itertools import product

from ortools.sat.python.cp_model import CpModel, IntervalVar

from gare.model import DAY
from gare.periodic.midnight import days_to_meet
from gare.periodic.model import Direction, Range
from gare.periodic.solver.days import may_repeat
from gare.periodic.solver.pairs import may_meet
from gare.periodic.solver.separation import Order, Separation
from gare.periodic.solver.variables import TrainTimes, Variables


class Constraints(Separation):
    def __init__(self, model: CpModel, variables: Variables) -> None:
        super().__init__(model, variables.problem.line, variables.problem.existing)
        self.variables, self.request = variables, variables.problem.request
        self.repeats = self._repeats()
        self.overnight = Separation(model, self.line, self.existing, self.repeats)
        longest = max([*variables.longest.values(), *(train.journey for train in self.existing.trains)])
        # Of a day that repeats, no train meets one that is more days away than this.
        self._most_days = 0 if self.repeats is False else 2 + (longest + max(self.margins)) // DAY

    def _repeats(self) -> Order:
        """Whether the day repeats. If the request leaves that open, the trains keep to it or spread over 24 hours.

        Existing trains that repeat are never left behind in that way, since they would still run the next morning.
        """
        variables = self.variables
        if not may_repeat(variables.problem):
            return False
        if self.existing.trains:
            return True
        spreads = []
        for way, (other, count) in product(variables.counts, variables.counts.items()):
            latest = variables.span(other, count - 1).high - variables.longest[other]
            if latest - variables.span(way, 0).low >= DAY:
                spreads.append(self.model.new_bool_var(""))
                last = variables.start(variables.run(other)) + (count - 1) * variables.period
                self.after(last, variables.start(variables.run(way)), DAY, spreads[-1])
        if not spreads:
            return True
        repeats = self.model.new_bool_var("")
        self.model.add_bool_or(repeats, *spreads)
        return repeats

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

    def on_other_days(self, runs: Sequence[TrainTimes], span: Range) -> Iterator[TrainTimes]:
        """If the day may repeat, these trains on the other days on which they can come near this span of time."""
        for run in runs if self._most_days else ():
            days = days_to_meet(run.span, span, max(self.margins))
            for day in range(max(days.start, -self._most_days), min(days.stop, self._most_days + 1)):
                if day:
                    yield run.later(day * DAY)

    def own_trains_overnight(self) -> Iterator[None]:
        """The new trains keep clear of themselves on other days, pausing after each pair.

        Trains i + 1 and j + 1 meet as i and j do, so it is enough that one of the two is a first train.
        """
        variables = self.variables
        firsts = [variables.run(way) for way in variables.counts]
        for way, count in variables.counts.items():
            for number in range(count):
                for other in self.on_other_days(firsts, variables.span(way, number)):
                    self.overnight.apart(variables.run(way, number), other)
                    yield

    def existing_trains(self, run: TrainTimes) -> None:
        existing = self.variables.existing
        for other in (*existing, *self.on_other_days(existing, run.span)):
            if may_meet(run.span, other.span, self.margins):
                self.apart(run, other)

    def tracks(self, runs: Sequence[TrainTimes]) -> Iterator[None]:
        """A location holds a train a track, pausing after each location.

        One service on one day keeps to that by itself: it has at most one train there each way.
        """
        span = Range(min(run.span.low for run in runs), max(run.span.high for run in runs))
        existing = self.variables.existing
        others = [other for other in existing if may_meet(span, other.span, self.margins)]
        echoes = list(self.on_other_days([*runs, *existing], span))
        if not others:
            runs = [run for run in runs if any(may_meet(run.span, echo.span, self.margins) for echo in echoes)]
        for k in self.line.inner if runs else ():
            stays = [self._stay(k, run, True) for run in (*runs, *others)]
            stays += [self._stay(k, echo, self.repeats) for echo in echoes]
            self.model.add_cumulative(stays, [1] * len(stays), self.line.locations[k].tracks)
            yield

    def _stay(self, k: int, run: TrainTimes, present: Order) -> IntervalVar:
        """A stay lasts a second longer, since a train holds its track at the instant it leaves."""
        arrival, leaving, (low, high) = run.arrival[k], run.departure[k] + 1, run.span
        if isinstance(arrival, int) and isinstance(leaving, int):
            return self.model.new_fixed_size_interval_var(arrival, leaving - arrival, "")
        start, end = (self.model.new_int_var(low, high + 1, "") for _ in range(2))
        self.model.add(start == arrival)
        self.model.add(end == leaving)
        return self.model.new_optional_interval_var(
            start, self.model.new_int_var(1, high + 1 - low, ""), end, present, ""
        )
