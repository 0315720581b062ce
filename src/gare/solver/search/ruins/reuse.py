"""Pair an arrival with the departure that a reuse asks for."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import IMPOSSIBLE
from gare.solver.search.ruins.rematch import Rematch

if TYPE_CHECKING:
    from gare.solver.traffic import Departure, Unit

DRAWS = 10


class Reuse(Rematch):
    def apply(self) -> bool:
        for _ in range(DRAWS):
            call = self.draft.any_call()
            if call.reuses:
                partner = call.reuses[self.rng.below(len(call.reuses))]
                route = self.schedule.route_of(call)
                if route is None or route is not self.schedule.route_of(partner):
                    return self._pair(call, partner) if call.sign > 0 else self._pair(partner, call)  # type: ignore[arg-type]
        return False

    def _pair(self, unit: Unit, departure: Departure) -> bool:
        """The two that are left over take each other if they can, and else look for partners."""
        pairs, ours, theirs = self.pairs, self.schedule.route_of(unit), self.schedule.route_of(departure)
        pairs.freed_slots = (ours is not None and ours.services != 0) + (theirs is not None and theirs.services != 0)
        change, closing = pairs.estimate(unit, departure), IMPOSSIBLE
        if ours is not None and theirs is not None and change < IMPOSSIBLE:
            closing = pairs.estimate(theirs.unit, ours.departure) - pairs.current(ours) - pairs.current(theirs)
        pairs.freed_slots = 0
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
        if self.rng.chance(self.settings.clear_for_swap):
            self.make_way()
        return True
