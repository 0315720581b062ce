"""Take out trains that follow each other on one stop, to stack them in another order or elsewhere."""

from gare.solver.search.ruins.ruin import Ruin


class Siding(Ruin):
    def apply(self) -> bool:
        draft = self.draft
        itinerary = draft.any_itinerary()
        if itinerary is None:
            return False
        stay = itinerary.stays[self.rng.below(len(itinerary.stays))]
        time = stay.enter if self.rng.chance(0.5) else stay.exit
        draft.keeps_pairs = self.rng.chance(0.5)
        self.take_with_mates(itinerary)
        for _ in range(1 + self.rng.below(self.settings.size)):
            self.take_stay_near(stay.stop, time, 1200)
        return True
