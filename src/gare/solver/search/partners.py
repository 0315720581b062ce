"""Which units look best for a departure, and which departures for a unit."""

from gare.solver.data.constants import IMPOSSIBLE
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.traffic import Call, DepartureCall, Unit
from gare.solver.search.estimates import Estimates
from gare.solver.settings import RepairSettings

SHORTLIST = 12
FARTHEST = 1000  # partners: a unit may wait all day for the evening peak


class Partners:
    """A call may be allowed to *steal*: to take the partner of another call, which is then left over."""

    def __init__(self, estimates: Estimates, settings: RepairSettings) -> None:
        self.estimates = estimates
        self.draft = self.estimates.draft
        self.ledger = self.estimates.ledger
        self.guide = self.estimates.guide
        self.settings = settings
        self.count = 0
        self.indices = [0] * SHORTLIST  # the shortlist, best first
        self.scores = [0.0] * SHORTLIST
        self.budget = 0.0  # a partner whose estimate is dearer is not listed

    def list_units(self, departure: DepartureCall, steal: bool, budget: float) -> None:
        self.count, self.budget = 0, budget + self.guide.scale + self.estimates.uncovered(departure)
        first = max(0, departure.partners_before - self._horizon())
        stolen_from = departure.partners_before - (self.settings.horizon if steal else 0)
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
        stolen_until = unit.partners_before + (self.settings.horizon if steal else 0)
        for index in range(unit.partners_before, min(len(unit.partners), unit.partners_before + self._horizon())):
            if index < stolen_until or not self._is_paired(unit, index):
                self._offer_departure(unit, unit.partners[index])  # type: ignore[arg-type]

    def _horizon(self) -> int:
        is_far = self.draft.rng.chance(self.settings.look_far)
        if self.ledger.parameters.by_service and (is_far or self.draft.is_first_plan):
            return FARTHEST
        return self.settings.far_horizon if is_far else self.settings.horizon

    def _is_paired(self, call: Call, index: int) -> bool:
        partner = call.partners[index]
        return self.ledger.paired[partner.index] != 0

    def _offer_unit(self, unit: Unit, departure: DepartureCall) -> None:
        victim = self.ledger.itinerary_of(unit)
        cost = self._estimate(unit, departure, victim)
        if cost < IMPOSSIBLE and victim is not None and victim.departure is not None:
            cost += self.estimates.uncovered(victim.departure) - self.estimates.current(victim)
            cost -= self.guide.drift_bonus(victim.end - departure.time)
        self._shortlist(unit, cost)

    def _offer_departure(self, unit: Unit, departure: DepartureCall) -> None:
        victim = self.ledger.itinerary_of(departure)
        cost = self._estimate(unit, departure, victim)
        if cost < IMPOSSIBLE:
            cost -= self.estimates.uncovered(departure) if victim is None else self.estimates.current(victim)
        self._shortlist(departure, cost)

    def _estimate(self, unit: Unit, departure: DepartureCall, victim: Itinerary | None) -> float:
        self.estimates.freed_slots = victim is not None and victim.services != 0
        cost = self.estimates.estimate(unit, departure)
        self.estimates.freed_slots = 0
        if victim is None and self.ledger.parameters.by_service:
            cost += self.estimates.objective.reuse.forgone(unit, departure)
        return cost

    def _shortlist(self, call: Call, cost: float) -> None:
        if cost >= min(self.budget, IMPOSSIBLE):
            return
        score = cost + self.guide.noise * self.draft.rng.uniform()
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
