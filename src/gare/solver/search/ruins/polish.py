"""Give a call that pays for its dwell or its platform the ideal ones, and let those in its way find others."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.search.eviction import Eviction
from gare.solver.search.ruins.ruin import Ruin

if TYPE_CHECKING:
    from gare.solver.search.draft import Draft
    from gare.solver.settings import RuinSettings

DRAWS = 20


class Polish(Ruin):
    def __init__(self, draft: Draft, settings: RuinSettings, weight: float) -> None:
        Ruin.__init__(self, draft, settings, weight)
        self.trend = settings.handover
        self.eviction = Eviction(draft, settings)

    def apply(self) -> bool:
        draft = self.draft
        for _ in range(DRAWS):
            call = draft.any_call()
            route = self.schedule.route_of(call)
            if route is None:
                continue
            if route.paid_by(call, self.schedule.rules) > draft.guide.small_cost * self.rng.uniform():
                draft.take_convoy(route.first.in_run if call.sign > 0 else route.last.out_run)
                draft.plan(route.unit, route.departure, True)
                draft.keeps_pairs = True
                draft.restores = self.rng.chance(self.settings.restore)
                if route.first is route.last and route.departure is not None:
                    return self.eviction.for_pair(route.unit, route.departure, self.settings.evictions)
                return self.eviction.for_call(call, route.condition.stock, route, True, self.settings.evictions)
        return False
