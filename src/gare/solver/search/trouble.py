"""Where the plan pays what it may not have to. More of the steps start there, and fewer where all is well."""

from __future__ import annotations

from math import sqrt
from typing import TYPE_CHECKING

if TYPE_CHECKING:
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
        drawn: list[int] = []
        shares, reached = self._shares(), self.schedule.rng.uniform()
        for at in range(len(self.calls)):
            call, share = self.calls[at], shares[at]
            reached += share
            while len(drawn) + 1 <= reached:
                drawn.append(call.index)
        return drawn

    def _shares(self) -> list[float]:
        """1 on average. A call's neighbours in time count too, since it is they that must make way."""
        count, reach, focus = len(self.calls), self.settings.trouble_reach, self.settings.focus
        near, total = [0.0] * count, 0.0
        for at in range(count):
            trouble = self._of(self.calls[at])
            for other in range(max(0, at - reach), min(count, at + reach + 1) if trouble else 0):
                near[other] += trouble
                total += trouble
        return [1 - focus + focus * each * count / total if total else 1.0 for each in near]

    def _of(self, call: Call) -> float:
        route, settings = self.schedule.route_of(call), self.settings
        if route is None:
            return 0.0 if self.draft.hopeless[call.index] else settings.uncovered_trouble
        rules, small = self.schedule.rules, self.draft.guide.small_cost
        paid = route.paid_by(call, rules) + (route.first is route.last) * rules.dwell_cost * route.dwell / 2
        return min(settings.most_trouble, sqrt(paid / small)) if small else 0.0
