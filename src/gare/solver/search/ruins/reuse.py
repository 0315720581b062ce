"""Pair an arrival with the departure that a reuse asks for."""

from gare.solver.data.constants import IMPOSSIBLE
from gare.solver.data.traffic import DepartureCall, Unit
from gare.solver.search.ruins.rematch import Rematch

DRAWS = 10


class MeetReuse(Rematch):
    def apply(self) -> bool:
        for _ in range(DRAWS):
            call = self.draft.any_call()
            if call.reuses:
                partner = call.reuses[self.rng.below(len(call.reuses))]
                itinerary = self.ledger.itinerary_of(call)
                if itinerary is None or itinerary is not self.ledger.itinerary_of(partner):
                    return self._pair(call, partner) if call.sign > 0 else self._pair(partner, call)  # type: ignore[arg-type]
        return False

    def _pair(self, unit: Unit, departure: DepartureCall) -> bool:
        """The two that are left over take each other if they can, and else look for partners."""
        estimates, ours, theirs = self.estimates, self.ledger.itinerary_of(unit), self.ledger.itinerary_of(departure)
        estimates.freed_slots = (ours is not None and ours.services != 0) + (
            theirs is not None and theirs.services != 0
        )
        change, closing = estimates.estimate(unit, departure), IMPOSSIBLE
        if ours is not None and theirs is not None and change < IMPOSSIBLE:
            closing = (
                estimates.estimate(theirs.unit, ours.departure) - estimates.current(ours) - estimates.current(theirs)
            )
        estimates.freed_slots = 0
        if change >= IMPOSSIBLE or self.draft.hopeless[unit.index] or self.draft.hopeless[departure.index]:
            return False
        swaps = change + closing < self.threshold()
        if not swaps and not self.rng.chance(self.settings.open_reuse):
            return False
        self.take_for_pairs(ours)
        self.take_for_pairs(theirs)
        if not self.plan(unit, departure):
            return False
        if swaps and ours is not None and theirs is not None and not self.plan(theirs.unit, ours.departure):
            return False
        self.make_way()
        return True
