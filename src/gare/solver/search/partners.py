"""Which units look best for a departure, and which departures for a unit."""

from gare.solver.data.constants import IMPOSSIBLE
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.traffic import Call, DepartureCall, Unit
from gare.solver.search.estimates import Estimates

SHORTLIST = 12


class Partners:
    """A call may be allowed to *steal*: to take the partner of another call, which is then left over."""

    def __init__(self, estimates: Estimates) -> None:
        self.estimates = estimates
        self.draft = self.estimates.draft
        self.ledger = self.estimates.ledger
        self.guide = self.estimates.guide
        self.settings = self.estimates.settings
        self.count = 0
        self.indices = [0] * SHORTLIST  # the shortlist, best first
        self.scores = [0.0] * SHORTLIST
        self.budget = 0.0  # a partner whose estimate is dearer is not listed

    def list_units(self, departure: DepartureCall, steal: bool, budget: float) -> None:
        self.count, self.budget = 0, budget + self.guide.scale + self.estimates.uncovered(departure)
        first = max(0, departure.partners_before - self._horizon())
        stolen_from = departure.partners_before - (self.settings.steal_horizon if steal else 0)
        for index in range(first, departure.partners_before):
            if index >= stolen_from or not self._is_paired(departure, index):
                self._offer_unit(departure.partners[index], departure)  # type: ignore[arg-type]
        if first:
            edge = departure.partners[first]
            for unit in self.draft.spare:
                if unit.index < edge.index and self.ledger.itinerary_of(unit) is None:
                    self._offer_unit(unit, departure)

    def list_departures(self, unit: Unit, steal: bool, budget: float) -> None:
        self.count, self.budget = 0, budget + self.guide.scale
        stolen_until = unit.partners_before + (self.settings.steal_horizon if steal else 0)
        for index in range(unit.partners_before, min(len(unit.partners), unit.partners_before + self._horizon())):
            if index < stolen_until or not self._is_paired(unit, index):
                self._offer_departure(unit, unit.partners[index])  # type: ignore[arg-type]

    def _horizon(self) -> int:
        return self.settings.far_horizon if self.draft.rng.chance(self.settings.look_far) else self.settings.horizon

    def _is_paired(self, call: Call, index: int) -> bool:
        partner = call.partners[index]
        return self.ledger.paired[partner.index] != 0

    def _offer_unit(self, unit: Unit, departure: DepartureCall) -> None:
        itinerary = self.ledger.itinerary_of(unit)
        if itinerary is None and self._waits_too_long(unit, departure.time - unit.time):
            return
        cost = self._estimate(unit, departure, itinerary)
        if cost >= IMPOSSIBLE:
            return
        score = cost + self._thrift(unit, departure)
        if itinerary is not None and itinerary.departure is None:
            score += self.settings.parked_weight * self.guide.scale
        elif itinerary is not None and itinerary.departure is not None:
            cost += self.estimates.uncovered(itinerary.departure) - self.guide.drift_bonus(
                itinerary.end - departure.time
            )
            cost -= self.estimates.current(itinerary)
            score = cost + self.settings.theft_weight * self.guide.scale
        if cost < self.budget:
            self._shortlist(unit, score)

    def _offer_departure(self, unit: Unit, departure: DepartureCall) -> None:
        itinerary = self.ledger.itinerary_of(departure)
        cost = self._estimate(unit, departure, itinerary)
        if cost >= IMPOSSIBLE:
            return
        if itinerary is None:
            cost -= self.estimates.uncovered(departure)
            score = cost + self._thrift(unit, departure)
        else:
            cost -= self.estimates.current(itinerary)
            score = cost + self.settings.theft_weight * self.guide.scale
        if cost < self.budget:
            self._shortlist(departure, score)

    def _waits_too_long(self, unit: Unit, wait: int) -> bool:
        """Whether to pass over a unit with no itinerary: one that was left out seldom finds room for a long wait."""
        if wait <= self.settings.long_wait or self.draft.is_first_plan or self.draft.former(unit) is not None:
            return False
        return not self.draft.rng.chance(self.settings.long_wait / wait)

    def _estimate(self, unit: Unit, departure: DepartureCall, victim: Itinerary | None) -> float:
        self.estimates.freed_slots = victim is not None and victim.services != 0
        cost = self.estimates.estimate(unit, departure)
        self.estimates.freed_slots = 0
        return cost

    def _thrift(self, unit: Unit, departure: DepartureCall) -> float:
        """Against spending a unit with many km left on a short trip."""
        condition = self.ledger.condition(unit)
        wasted = 0 if departure.returns else max(0, condition.dbm - departure.dbm)
        return self.settings.thrift * self.guide.scale * wasted / (condition.stock.max_dbm + wasted + 1) * 2

    def _shortlist(self, call: Call, score: float) -> None:
        score += self.guide.noise * self.draft.rng.uniform()
        at = self.count
        if at == SHORTLIST:
            at -= 1
            if score >= self.scores[at]:
                return
        self.count = at + 1
        while at and self.scores[at - 1] > score:
            self.scores[at], self.indices[at] = self.scores[at - 1], self.indices[at - 1]
            at -= 1
        self.scores[at], self.indices[at] = score, call.index
