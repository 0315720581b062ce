"""What a ruin is, and the ways of taking itineraries out that ruins share."""

from gare.solver.data.itinerary import Itinerary
from gare.solver.data.network import Corridor, Stop
from gare.solver.search.draft import Draft
from gare.solver.settings import RuinSettings


class Ruin:
    def __init__(self, draft: Draft, settings: RuinSettings, weight: float) -> None:
        self.draft = draft
        self.settings = settings
        self.weight = weight
        self.odds = weight  # of being drawn, in the present batch of steps
        self.schedule = draft.schedule
        self.ledger = draft.schedule.ledger
        self.rng = draft.rng

    def present_weight(self) -> float:
        """Asked before each batch of steps."""
        return self.weight

    def apply(self) -> bool:
        """Take itineraries out through the draft, and tell it how to put them back. False if it found none."""
        raise NotImplementedError

    def take_with_mates(self, itinerary: Itinerary | None) -> bool:
        """An itinerary and, by chance, the trains that it arrives or leaves with, so that they can be placed anew."""
        if itinerary is None or not self.draft.take(itinerary):
            return False
        if itinerary.unit.mates and self.rng.chance(0.5):
            self.draft.take_convoy(itinerary.first.in_move)
        if itinerary.departure is not None and itinerary.departure.mates and self.rng.chance(0.5):
            self.draft.take_convoy(itinerary.last.out_move)
        return True

    def take_move_near(self, corridor: Corridor, time: int) -> bool:
        """One of the convoys that are on the corridor's track groups about when a start at `time` would be."""
        near = self.ledger.conflicts.near(corridor, time)
        return len(near) > 0 and self.draft.take_convoy(near[self.rng.below(len(near))])

    def take_stay_near(self, stop: Stop, time: int, reach: int) -> bool:
        """One of the trains that are on the stop within `reach` seconds of `time`."""
        stays = self.ledger.track(stop).during(time - reach, time + reach)
        if not stays:
            return False
        stay = stays[self.rng.below(len(stays))]
        return stay.unit is not None and self.take_with_mates(self.ledger.itinerary_of(stay.unit))
