"""Take out a few itineraries whose units could serve each other's departures, to match them anew."""

from gare.solver.search.ruins.ruin import Ruin


class SameFleet(Ruin):
    def apply(self) -> bool:
        draft = self.draft
        itinerary = draft.any_itinerary()
        if itinerary is None:
            return False
        call = itinerary.unit if itinerary.departure is None or self.rng.chance(0.5) else itinerary.departure
        self.take_with_mates(itinerary)
        for _ in range(1 + self.rng.below(self.settings.size)):
            distance = self.rng.below(1 + self.rng.below(self.settings.reach // 2))
            index = call.partners_before + (distance if call.sign > 0 else -1 - distance)
            if 0 <= index < len(call.partners):
                self.take_with_mates(self.ledger.itinerary_of(call.partners[index]))
        return True
