"""Where the plan pays what it may not have to. More of the steps start there, and fewer where all is well."""

import math
from bisect import bisect_left
from itertools import accumulate

from gare.solver.search.draft import Draft
from gare.solver.settings import SweepSettings
from gare.solver.traffic import Call


class Trouble:
    """A call's *trouble* is 1 if it pays the guide's `small_cost` for its dwell and its platform."""

    def __init__(self, draft: Draft, calls: list[Call], settings: SweepSettings) -> None:
        self.draft = draft
        self.schedule = draft.schedule
        self.calls = calls  # in time order
        self.settings = settings

    def draw(self) -> list[int]:
        """As many indices as there are calls, in the same order: some come more than once, and others not at all."""
        if not self.settings.focus:
            return [call.index for call in self.calls]
        ends = list(accumulate(self._shares()))
        count, offset = len(ends), self.schedule.rng.uniform()
        return [self.calls[bisect_left(ends, place + offset, hi=count - 1)].index for place in range(count)]

    def _shares(self) -> list[float]:
        """1 on average. A call's neighbours in time count too, since it is they that must make way."""
        count, reach, focus = len(self.calls), self.settings.trouble_reach, self.settings.focus
        sums = [0.0, *accumulate(map(self._of, self.calls))]
        near = [sums[min(count, at + reach + 1)] - sums[max(0, at - reach)] for at in range(count)]
        mean = math.fsum(near) / count
        return [1 - focus + focus * each / mean if mean else 1.0 for each in near]

    def _of(self, call: Call) -> float:
        route, settings = self.schedule.route_of(call), self.settings
        if route is None:
            return 0.0 if self.draft.hopeless[call.index] else settings.uncovered_trouble
        rules, small = self.schedule.rules, self.draft.guide.small_cost
        paid = route.paid_by(call, rules) + (route.first is route.last) * rules.dwell_cost * route.dwell / 2
        return min(settings.most_trouble, math.sqrt(paid / small)) if small else 0.0
