"""Which units look best for a departure, and which departures for a unit."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import IMPOSSIBLE

if TYPE_CHECKING:
    from gare.solver.occupancy.route import Route
    from gare.solver.search.pairs import Pairs
    from gare.solver.traffic import Call, Departure, Unit

SHORTLIST = 12  # the length of its arrays


class Partners:
    """A call may be allowed to *steal*: to take its partner from another route, whose other call is then left over."""

    def __init__(self, pairs: Pairs) -> None:
        self.pairs = pairs
        self.draft = self.pairs.draft
        self.schedule = self.pairs.schedule
        self.guide = self.pairs.guide
        self.rules = self.pairs.rules
        self.settings = self.pairs.settings
        self.count = 0
        self.indices = [0] * 12  # the shortlist, best first
        self.scores = [0.0] * 12
        self.budget = 0.0  # a partner whose estimate is dearer is not listed

    def list_units(self, departure: Departure, steal: bool, budget: float) -> None:
        self.count, self.budget = 0, budget + self.rules.uncovered_cost + self.pairs.uncovered(departure)
        first = max(0, departure.partners_before - self._horizon())
        stolen_from = departure.partners_before - (self.settings.steal_horizon if steal else 0)
        for index in range(first, departure.partners_before):
            if index >= stolen_from or not self._is_paired(departure, index):
                self._offer_unit(departure.partners[index], departure)  # type: ignore[arg-type]
        if first:
            edge = departure.partners[first]
            for unit in self.draft.spare:
                if unit.index < edge.index and self.schedule.route_of(unit) is None:
                    self._offer_unit(unit, departure)

    def list_departures(self, unit: Unit, steal: bool, budget: float) -> None:
        self.count, self.budget = 0, budget + self.rules.uncovered_cost
        stolen_until = unit.partners_before + (self.settings.steal_horizon if steal else 0)
        for index in range(unit.partners_before, min(len(unit.partners), unit.partners_before + self._horizon())):
            if index < stolen_until or not self._is_paired(unit, index):
                self._offer_departure(unit, unit.partners[index])  # type: ignore[arg-type]

    def _horizon(self) -> int:
        return self.settings.far_horizon if self.draft.rng.chance(self.settings.look_far) else self.settings.horizon

    def _is_paired(self, call: Call, index: int) -> bool:
        partner = call.partners[index]
        return self.schedule.paired[partner.index] != 0

    def _offer_unit(self, unit: Unit, departure: Departure) -> None:
        route = self.schedule.route_of(unit)
        if route is None and self._waits_too_long(unit, departure.time - unit.time):
            return
        cost = self._estimate(unit, departure, route)
        if cost >= IMPOSSIBLE:
            return
        score = cost + self._thrift(unit, departure)
        if route is not None and route.departure is None:
            score += self.settings.parked_weight * self.rules.uncovered_cost
        elif route is not None and route.departure is not None:
            cost += self.pairs.uncovered(route.departure) - self.guide.drift_bonus(route.end - departure.time)
            cost -= self.pairs.current(route)
            score = cost + self.settings.theft_weight * self.rules.uncovered_cost
        if cost < self.budget:
            self._shortlist(unit, score)

    def _offer_departure(self, unit: Unit, departure: Departure) -> None:
        route = self.schedule.route_of(departure)
        cost = self._estimate(unit, departure, route)
        if cost >= IMPOSSIBLE:
            return
        if route is None:
            cost -= self.pairs.uncovered(departure)
            score = cost + self._thrift(unit, departure)
        else:
            cost -= self.pairs.current(route)
            score = cost + self.settings.theft_weight * self.rules.uncovered_cost
        if cost < self.budget:
            self._shortlist(departure, score)

    def _waits_too_long(self, unit: Unit, wait: int) -> bool:
        """Whether to pass over a unit with no route: one that was left out seldom finds room for a long wait."""
        if wait <= self.settings.long_wait or self.draft.is_first_plan or self.draft.former(unit) is not None:
            return False
        return not self.draft.rng.chance(self.settings.long_wait / wait)

    def _estimate(self, unit: Unit, departure: Departure, victim: Route | None) -> float:
        self.pairs.freed_slots = victim is not None and victim.services != 0
        cost = self.pairs.estimate(unit, departure)
        self.pairs.freed_slots = 0
        return cost

    def _thrift(self, unit: Unit, departure: Departure) -> float:
        """Against spending a unit with many km left on a short trip."""
        condition = self.schedule.condition(unit)
        wasted = 0 if departure.returns else max(0, condition.dbm - departure.dbm)
        return self.settings.thrift * self.rules.uncovered_cost * wasted / (condition.stock.max_dbm + wasted + 1) * 2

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
