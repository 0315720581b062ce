"""Take out a train and those that cross the same track groups at the same time, to share platforms and times anew."""

from gare.solver.search.ruins.ruin import Ruin


class Crowd(Ruin):
    def apply(self) -> bool:
        draft = self.draft
        itinerary = draft.any_itinerary()
        if itinerary is None:
            return False
        stay = itinerary.first if self.rng.chance(0.5) else itinerary.last
        move = stay.in_move if self.rng.chance(0.5) else stay.out_move
        if move is None:
            return False
        draft.keeps_pairs = self.rng.chance(0.5)
        self.take_with_mates(itinerary)
        for _ in range(self.rng.below(self.settings.size)):
            self.take_move_near(move.corridor, move.time + self.rng.below(601) - 300)
        return True
