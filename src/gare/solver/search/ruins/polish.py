"""Give a call that pays for its dwell or its platform the ideal ones, and let those in its way find others."""

from gare.solver.search.draft import Draft
from gare.solver.search.eviction import Eviction
from gare.solver.search.ruins.ruin import Ruin
from gare.solver.settings import RuinSettings

DRAWS = 20


class Polish(Ruin):
    def __init__(self, draft: Draft, settings: RuinSettings, weight: float) -> None:
        Ruin.__init__(self, draft, settings, weight)
        self.eviction = Eviction(draft, settings)

    def present_weight(self) -> float:
        """Where nearly every train runs, dwells and platforms are most of what is left to gain."""
        return self.weight + self.schedule.objective.local_share() if self.weight else 0.0

    def apply(self) -> bool:
        draft = self.draft
        for _ in range(DRAWS):
            call = draft.any_call()
            itinerary = self.ledger.itinerary_of(call)
            if itinerary is None:
                continue
            if self.schedule.objective.on_platform(itinerary, call) > draft.guide.small_cost * self.rng.uniform():
                draft.take_convoy(itinerary.move_at(call))
                draft.plan(itinerary.unit, itinerary.departure, True)
                draft.keeps_pairs = True
                draft.restores = self.rng.chance(self.settings.restore)
                if itinerary.first is itinerary.last and itinerary.departure is not None:
                    return self.eviction.for_pair(itinerary.unit, itinerary.departure, self.settings.evictions)
                return self.eviction.for_call(call, itinerary.condition.stock, True, False, self.settings.evictions)
        return False
