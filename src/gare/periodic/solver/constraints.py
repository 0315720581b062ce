"""The rules as linear constraints. Numbers in brackets are those of the paper's Table 1.

Where the table writes a big M, a constraint here is enforced by its literals.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ortools.sat.python.cp_model import CpModel, IntervalVar
from ortools.sat.python.cp_model_helper import Literal

from gare.periodic.model import Direction, Range
from gare.periodic.solver.layout import Block, Loop, layout_of
from gare.periodic.solver.pairs import may_meet
from gare.periodic.solver.variables import Run, Time, Variables

Order = Literal | bool  # which of two trains comes first: open, or decided


class Constraints:
    def __init__(self, model: CpModel, variables: Variables) -> None:
        self.model, self.variables = model, variables
        self.line, self.request = variables.problem.line, variables.problem.request
        self.existing = variables.problem.existing
        self.margins = self.existing.margins
        self.layout = layout_of(self.line)
        self._undecided: list[bool | None] = [None] * len(self.layout)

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
            self._after(self.request.series[direction].window.low, start, 0, opens[-1])
        self.model.add_bool_or(opens)

    def opposing(self, down: Run, up: Run, decided: Sequence[bool | None] = ()) -> None:
        """For each block and loop, whether the down train comes first: the paper's Y and X.

        It does up to where the two cross, and no further. `decided` may fix the answer at each place.
        """
        firsts: list[Order] = [
            self.model.new_bool_var("") if known is None else known for known in decided or self._undecided
        ]
        for nearer, further in pairwise(firsts):
            if nearer is not True and further is not False:
                self.model.add_implication(further, nearer)
        at_loop = {}
        blocks = []
        for place, down_first in zip(self.layout, firsts, strict=True):
            if isinstance(place, Loop):
                at_loop[place.location] = down_first
                self._reception(down, up, place.location, down_first)
            else:
                blocks.append((place, down_first))
                self._crossing(down, up, place, down_first)
        for block, down_first in blocks:
            self._expedition(down, up, block.first, _not(down_first), at_loop.get(block.first, True))
            up_waits: Order = _not(at_loop[block.last]) if block.last in at_loop else True
            self._expedition(up, down, block.last, down_first, up_waits)

    def _crossing(self, down: Run, up: Run, block: Block, down_first: Order) -> None:
        """(6) One train clears the block before the other enters it."""
        up_first = _not(down_first)
        for k in block.sections:
            self._after(up.departure[k + 1], down.arrival[k + 1], 0, down_first)
            self._after(down.departure[k], up.arrival[k], 0, up_first)
        for k in block.halts:
            self._after(up.arrival[k], down.departure[k], max(self.margins.reception, 1), down_first)
            self._after(down.arrival[k], up.departure[k], max(self.margins.reception, 1), up_first)

    def _expedition(self, run: Run, other: Run, k: int, gives_way: Order, came_first: Order) -> None:
        """(7) The detoured train sets out the expedition time after the other has come in."""
        if not self.line.is_halt(k):
            self._after(run.departure[k], other.arrival[k], self.margins.expedition, gives_way, came_first)

    def _reception(self, down: Run, up: Run, k: int, down_first: Order) -> None:
        """(8) The second train comes in the reception time after the first."""
        self._after(up.arrival[k], down.arrival[k], self.margins.reception, down_first)
        self._after(down.arrival[k], up.arrival[k], self.margins.reception, _not(down_first))

    def existing_trains(self, run: Run) -> None:
        for other in self.variables.existing:
            if not may_meet(run.span, other.span, self.margins):
                continue
            if other.direction is run.direction:
                self._following(run, other)
            elif run.direction is Direction.DOWN:
                self.opposing(run, other)
            else:
                self.opposing(other, run)

    def _following(self, run: Run, other: Run) -> None:
        """Two trains of one direction keep their order and a headway from one station to the next."""
        for _, start, end in self.line.legs(run.direction):
            if not self.line.is_halt(start):
                ahead = self.model.new_bool_var("")
            for first, second, order in ((run, other, ahead), (other, run, ~ahead)):
                self._after(second.departure[start], first.departure[start], self.margins.headway, order)
                self._after(second.arrival[end], first.arrival[end], self.margins.headway, order)

    def closures(self, run: Run) -> None:
        for closure in self.existing.closures:
            if run.span.low < closure.end and closure.start < run.span.high:
                for section, start, end in self.line.legs(run.direction):
                    if closure.first <= section < closure.last:
                        before = self.model.new_bool_var("")
                        self._after(closure.start, run.arrival[end], 0, before)
                        self._after(run.departure[start], closure.end, 0, ~before)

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

    def _after(self, later: Time, earlier: Time, gap: int, *when: Order) -> None:
        if not any(literal is False for literal in when):
            self.model.add(later >= earlier + gap).only_enforce_if([one for one in when if one is not True])


def _not(literal: Order) -> Order:
    return not literal if isinstance(literal, bool) else ~literal
