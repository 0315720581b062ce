"""What the ruins share that choose new pairs by their estimates."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import IMPOSSIBLE
from gare.solver.search.eviction import Eviction
from gare.solver.search.ruins.ruin import Ruin

if TYPE_CHECKING:
    from gare.solver.occupancy.route import Route
    from gare.solver.search.pairs import Pairs
    from gare.solver.settings import RuinSettings
    from gare.solver.traffic import Call, Departure, Unit


class Rematch(Ruin):
    """An estimate takes far less time than routing, so many changes are weighed and only the best is tried."""

    def __init__(self, pairs: Pairs, settings: RuinSettings, weight: float) -> None:
        self.pairs = pairs
        Ruin.__init__(self, self.pairs.draft, settings, weight)
        self.eviction = Eviction(self.draft, settings)

    def threshold(self) -> float:
        """The change in cost that is worth routing. Most changes are level, so few of those are tried."""
        allowed = self.draft.limit - self.draft.guide.cost()
        if self.rng.chance(self.settings.try_level):
            return allowed
        return min(allowed, 0.0) - self.settings.least_gain * self.draft.guide.small_cost

    def partner_at(self, call: Call, distance: int) -> Call | None:
        """Counted in time, away from the call."""
        index = call.partners_before + (distance if call.sign > 0 else -1 - distance)
        return call.partners[index] if 0 <= index < len(call.partners) else None

    def take_for_pairs(self, route: Route | None) -> float:
        """Take a route out, if it is not yet, and count what its unit's later visits cost. Returns its estimate."""
        if route is None:
            return 0.0
        cost = self.pairs.current(route)
        self.draft.credit += self.pairs.onward
        self.draft.take(route)
        return cost

    def plan(self, unit: Unit, departure: Departure | None) -> bool:
        if self.pairs.estimate(unit, departure) >= IMPOSSIBLE:
            return False
        self.draft.credit -= self.pairs.onward
        self.draft.plan(unit, departure, self.pairs.services != 0 or departure is None)
        self.draft.keeps_pairs = self.draft.restores = True
        return True

    def make_way(self) -> None:
        """For the planned pairs that would stay on one platform, and for calls that did so and now need a shunt."""
        draft = self.draft
        left = self.settings.evictions
        for index in range(len(draft.planned_units)):
            unit, departure = draft.planned_units[index], draft.planned_departures[index]
            if departure is not None and self.pairs.is_immediate(unit, departure):
                if self.schedule.host(unit) is None and self.schedule.host(departure) is None:
                    self.eviction.for_pair(unit, departure, left)
                    left = self.eviction.left
            elif self.rng.chance(self.settings.clear_shunts):
                left = self._make_way_for_shunt(unit, unit, left)
                left = self._make_way_for_shunt(departure, unit, left)

    def _make_way_for_shunt(self, call: Call | None, unit: Unit, left: int) -> int:
        former = None if call is None else self.draft.former(call)
        if call is None or former is None or len(former.stays) > 1 or not call.approaches:
            return left
        if self.schedule.host(call) is not None:
            return left
        self.eviction.for_call(call, self.schedule.condition(unit).stock, None, True, left)
        return self.eviction.left
