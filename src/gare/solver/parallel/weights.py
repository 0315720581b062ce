"""Where the plan pays what it may not have to. More of the steps start there, and fewer where all is well."""

from math import sqrt

from gare.solver.data.traffic import Call
from gare.solver.search.draft import Draft
from gare.solver.settings import Settings


class SamplingWeights:
    """A call's weight is 1 if it is uncovered, or pays the small cost or more for its dwell and its platform."""

    def __init__(self, draft: Draft, calls: list[Call], settings: Settings) -> None:
        self.draft = draft
        self.schedule = draft.schedule
        self.calls = calls  # in time order
        self.settings = settings.sweep
        self.lost_weight = settings.operating.lost_weight if self.schedule.parameters.by_service else 1.0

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
        count, reach, focus = len(self.calls), self.settings.weight_reach, self.settings.focus
        near, total = [0.0] * count, 0.0
        for at in range(count):
            weight = self.of(self.calls[at])
            for other in range(max(0, at - reach), min(count, at + reach + 1) if weight else 0):
                near[other] += weight
                total += weight
        return [1 - focus + focus * each * count / total if total else 1.0 for each in near]

    def of(self, call: Call) -> float:
        itinerary = self.schedule.ledger.itinerary_of(call)
        if itinerary is None:
            return 0.0 if self.draft.hopeless[call.index] else self.lost_weight
        objective, small = self.schedule.objective, self.draft.guide.small_cost
        paid = objective.on_platform(itinerary, call)
        paid += objective.dwell.cost_of(itinerary) / 2 if itinerary.first is itinerary.last else 0.0
        if self.schedule.parameters.by_service:
            paid += objective.shunting.cost_of(itinerary) + objective.reuse.forgone(itinerary.unit, itinerary.departure)
        return min(1.0, sqrt(paid / small)) if small else 0.0
