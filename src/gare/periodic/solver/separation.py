"""What keeps a train clear of other trains and of closures. Numbers in brackets are those of the paper's Table 1.

Where the table writes a big M, a constraint here is enforced by its literals.
"""

from collections.abc import Sequence
from itertools import pairwise

from ortools.sat.python.cp_model import CpModel
from ortools.sat.python.cp_model_helper import Literal

from gare.model import DAY
from gare.periodic.midnight import days_to_meet
from gare.periodic.model import Direction, Leg, Line, Range, SectionClosure, Timetable
from gare.periodic.solver.layout import Block, Loop, layout_of
from gare.periodic.solver.variables import Time, TrainTimes

Order = Literal | bool  # which of two trains comes first: open, or decided


class Separation:
    def __init__(self, model: CpModel, line: Line, existing: Timetable, condition: Order = True) -> None:
        self.model, self.line, self.existing = model, line, existing
        self.condition = condition  # under which alone these constraints hold
        self.margins = existing.margins
        self.layout = layout_of(line)
        self._undecided: list[bool | None] = [None] * len(self.layout)

    def apart(self, run: TrainTimes, other: TrainTimes) -> None:
        if other.direction is run.direction:
            self._following(run, other)
        elif run.direction is Direction.DOWN:
            self.opposing(run, other)
        else:
            self.opposing(other, run)

    def opposing(self, down: TrainTimes, up: TrainTimes, decided: Sequence[bool | None] = ()) -> None:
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

    def _crossing(self, down: TrainTimes, up: TrainTimes, block: Block, down_first: Order) -> None:
        """(6) One train clears the block before the other enters it."""
        up_first = _not(down_first)
        for k in block.sections:
            self.after(up.departure[k + 1], down.arrival[k + 1], 0, down_first)
            self.after(down.departure[k], up.arrival[k], 0, up_first)
        for k in block.halts:
            self.after(up.arrival[k], down.departure[k], max(self.margins.reception, 1), down_first)
            self.after(down.arrival[k], up.departure[k], max(self.margins.reception, 1), up_first)

    def _expedition(self, run: TrainTimes, other: TrainTimes, k: int, gives_way: Order, came_first: Order) -> None:
        """(7) The detoured train sets out the expedition time after the other has come in."""
        if not self.line.is_halt(k):
            self.after(run.departure[k], other.arrival[k], self.margins.expedition, gives_way, came_first)

    def _reception(self, down: TrainTimes, up: TrainTimes, k: int, down_first: Order) -> None:
        """(8) The second train comes in the reception time after the first."""
        self.after(up.arrival[k], down.arrival[k], self.margins.reception, down_first)
        self.after(down.arrival[k], up.arrival[k], self.margins.reception, _not(down_first))

    def _following(self, run: TrainTimes, other: TrainTimes) -> None:
        """Two trains of one direction keep their order and a headway from one station to the next."""
        for _, start, end in self.line.legs(run.direction):
            if not self.line.is_halt(start):
                ahead = self.model.new_bool_var("")
            for first, second, order in ((run, other, ahead), (other, run, ~ahead)):
                self.after(second.departure[start], first.departure[start], self.margins.headway, order)
                self.after(second.arrival[end], first.arrival[end], self.margins.headway, order)

    def closures(self, run: TrainTimes, repeats: Order) -> None:
        """A day that repeats also runs on the day that a closure names, and so must avoid it as a daily one."""
        for closure in self.existing.closures:
            days = days_to_meet(Range(closure.start, closure.end), run.span, -1)
            if days and not (closure.once and repeats is False):
                self._between_closures(run, closure, days, repeats if closure.once else True)
            if 0 in days and closure.once and repeats is not True:
                for _, start, end in self._closed_legs(run, closure):
                    before = self.model.new_bool_var("")
                    self.after(closure.start, run.arrival[end], 0, before)
                    self.after(run.departure[start], closure.end, 0, ~before)

    def _between_closures(self, run: TrainTimes, closure: SectionClosure, days: range, when: Order) -> None:
        """The train enters each section after one day's closure, and has left it before the next day's."""
        for _, start, end in self._closed_legs(run, closure):
            day = self.model.new_int_var(days.start - 1, days.stop - 1, "")
            self.after(run.departure[start], closure.end + day * DAY, 0, when)
            self.after(closure.start + (day + 1) * DAY, run.arrival[end], 0, when)

    def _closed_legs(self, run: TrainTimes, closure: SectionClosure) -> list[Leg]:
        return [leg for leg in self.line.legs(run.direction) if closure.first <= leg.section < closure.last]

    def after(self, later: Time, earlier: Time, gap: int, *when: Order) -> None:
        literals = [literal for literal in (*when, self.condition) if literal is not True]
        if not any(literal is False for literal in literals):
            self.model.add(later >= earlier + gap).only_enforce_if(literals)


def _not(literal: Order) -> Order:
    return not literal if isinstance(literal, bool) else ~literal
