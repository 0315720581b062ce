"""Have two or three itineraries exchange partners, if that looks as if it could pay."""

from gare.solver.data.constants import IMPOSSIBLE
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.traffic import Call
from gare.solver.search.estimates import Estimates
from gare.solver.search.ruins.rematch import Rematch
from gare.solver.settings import RuinSettings


class Swap(Rematch):
    """In a cycle of itineraries, the unit of each takes the departure of the next, or the other way round."""

    first: Itinerary

    def __init__(self, estimates: Estimates, settings: RuinSettings, weight: float) -> None:
        Rematch.__init__(self, estimates, settings, weight)
        self.sign = 0  # of the calls that choose
        self.best = 0.0  # the change in cost by the best cycle so far
        self.second: Itinerary | None = None
        self.third: Itinerary | None = None

    def apply(self) -> bool:
        draft = self.draft
        itinerary = draft.any_itinerary()
        if itinerary is None:
            return False
        self.first, self.second, self.third = itinerary, None, None
        self.sign = 1 if itinerary.departure is None or self.rng.chance(0.5) else -1
        self.best = self.threshold()
        self._extend(itinerary, -self.estimates.current(itinerary), itinerary.services != 0)
        self.estimates.freed_slots = 0
        if self.second is None:
            return False
        return self._rotate([itinerary, self.second] if self.third is None else [itinerary, self.second, self.third])

    def _extend(self, last: Itinerary, change: float, slots: int) -> None:
        """Weigh each itinerary nearby as the one after `last`; then go on from the one that leaves most to spend."""
        call: Call | None = last.unit if self.sign > 0 else last.departure
        if call is None:
            return
        estimates, guide = self.estimates, self.draft.guide
        onward, onward_change, onward_slots = None, 0.0, 0
        least = self.best - self.settings.third_gain * guide.small_cost
        for distance in range(self.settings.reach):
            partner = self.partner_at(call, distance)
            if partner is None:
                break
            other = self.ledger.itinerary_of(partner)
            if other is None or other is last or other is self.first:
                continue
            estimates.freed_slots = freed = slots + (other.services != 0)
            opened = change + self._estimate(last, other)
            opened += self.settings.least_gain * guide.small_cost + guide.noise * (self.rng.uniform() - 0.5)
            if opened >= IMPOSSIBLE:
                continue
            freed -= estimates.services != 0
            estimates.freed_slots = freed
            closing = self._estimate(other, self.first)
            if closing >= IMPOSSIBLE and (last is not self.first or opened >= least):
                continue
            gain = estimates.current(other)
            if opened + closing - gain < self.best:
                self.best = opened + closing - gain
                self.second, self.third = (other, None) if last is self.first else (last, other)
            if last is self.first and opened < least:
                onward, onward_change, onward_slots, least = other, opened - gain, freed, opened
        if onward is not None:
            self._extend(onward, onward_change, onward_slots)

    def _estimate(self, chooser: Itinerary, giver: Itinerary) -> float:
        if self.sign > 0:
            return self.estimates.estimate(chooser.unit, giver.departure)
        return self.estimates.estimate(giver.unit, chooser.departure)

    def _rotate(self, cycle: list[Itinerary]) -> bool:
        for itinerary in cycle:
            self.take_for_pairs(itinerary)
        for index in range(len(cycle)):
            chooser, giver = cycle[index], cycle[(index + 1) % len(cycle)]
            if self.sign < 0:
                chooser, giver = giver, chooser
            if not self.plan(chooser.unit, giver.departure):
                return False
        self.make_way()
        return True
