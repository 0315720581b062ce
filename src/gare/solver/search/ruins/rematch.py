"""What the ruins share that choose new pairs by their estimates."""

from gare.solver.data.constants import IMPOSSIBLE
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.traffic import Call, DepartureCall, Unit
from gare.solver.search.estimates import Estimates
from gare.solver.search.eviction import Eviction
from gare.solver.search.ruins.ruin import Ruin
from gare.solver.settings import RuinSettings


class Rematch(Ruin):
    """An estimate takes far less time than routing, so many changes are weighed and only the best is tried."""

    def __init__(self, estimates: Estimates, settings: RuinSettings, weight: float) -> None:
        self.estimates = estimates
        Ruin.__init__(self, self.estimates.draft, settings, weight)
        self.eviction = Eviction(self.draft, settings)

    def threshold(self) -> float:
        """The change in cost that the step may make."""
        return self.draft.limit - self.draft.guide.cost()

    def partner_at(self, call: Call, distance: int) -> Call | None:
        """Counted in time, away from the call."""
        index = call.partners_before + (distance if call.sign > 0 else -1 - distance)
        return call.partners[index] if 0 <= index < len(call.partners) else None

    def take_for_pairs(self, itinerary: Itinerary | None) -> float:
        """Take it out, if it is not yet, and count what its unit's later visits cost. Returns its estimate."""
        if itinerary is None:
            return 0.0
        cost = self.estimates.current(itinerary)
        self.draft.credit += self.estimates.onward
        self.draft.take(itinerary)
        return cost

    def plan(self, unit: Unit, departure: DepartureCall | None) -> bool:
        if self.estimates.estimate(unit, departure) >= IMPOSSIBLE:
            return False
        self.draft.credit -= self.estimates.onward
        self.draft.plan(unit, departure, self.estimates.services != 0 or departure is None)
        self.draft.keeps_pairs = self.draft.restores = True
        return True

    def make_way(self) -> None:
        """Every other time: for the planned pairs that would stay on one platform, and for calls that need a shunt."""
        if self.rng.chance(0.5):
            return
        draft = self.draft
        left = self.settings.evictions
        for index in range(len(draft.planned_units)):
            unit, departure = draft.planned_units[index], draft.planned_departures[index]
            if departure is not None and self.estimates.is_immediate(unit, departure):
                if self.ledger.host(unit) is None and self.ledger.host(departure) is None:
                    self.eviction.for_pair(unit, departure, left)
                    left = self.eviction.left
            elif self.rng.chance(0.5):
                left = self._make_way_for_shunt(unit, unit, left)
                left = self._make_way_for_shunt(departure, unit, left)

    def _make_way_for_shunt(self, call: Call | None, unit: Unit, left: int) -> int:
        former = None if call is None else self.draft.former(call)
        if call is None or former is None or len(former.stays) > 1 or not call.approaches:
            return left
        if self.ledger.host(call) is not None:
            return left
        self.eviction.for_call(call, self.ledger.condition(unit).stock, True, True, left)
        return self.eviction.left
