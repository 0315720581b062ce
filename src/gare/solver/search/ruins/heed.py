"""Give a departure the unit that is advised for it, and go on to the pairs that this breaks."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import IMPOSSIBLE
from gare.solver.search.ruins.rematch import Rematch

if TYPE_CHECKING:
    from gare.solver.search.pairs import Pairs
    from gare.solver.settings import RuinSettings
    from gare.solver.traffic import Call, Departure, Unit

DRAWS = 8


class Heed(Rematch):
    """It goes on until the estimates say that the calls which are left over can be paired without a loss."""

    def __init__(self, pairs: Pairs, settings: RuinSettings, weight: float) -> None:
        Rematch.__init__(self, pairs, settings, weight)
        self.advice = self.schedule.advice
        self.units: list[Unit] = []  # that are to get their advised departures
        self.budget = 0.0  # for the estimates of all the new pairs

    def weight_at(self, progress: float) -> float:
        return self.weight if self.advice.ignored and self.draft.guide.advice_price else 0.0

    def apply(self) -> bool:
        self.units.clear()
        for _ in range(DRAWS):
            self._add(self.draft.any_call())
            if self.units:
                return self._take_enough() and self._plan_all()
        return False

    def _take_enough(self) -> bool:
        guide = self.draft.guide
        self.budget = self.draft.limit - guide.cost() + self.settings.heed_margin * guide.small_cost
        at = 0
        while at < len(self.units):
            unit = self.units[at]
            self._free(unit)
            self._free(self.advice.partner(unit))  # type: ignore[arg-type]
            at += 1
            if at == len(self.units):
                if self._estimate() < self.budget:
                    return True
                self._go_on()
        return False

    def _plan_all(self) -> bool:
        for unit in self.units:
            if not self.plan(unit, self.advice.partner(unit)):  # type: ignore[arg-type]
                return False
        if self.rng.chance(self.settings.clear_for_swap):
            self.make_way()
        return True

    def _free(self, call: Call) -> None:
        """Take its route. Its mates come along."""
        self.budget += self.take_for_pairs(self.schedule.route_of(call))
        for mate in call.mates:
            self._add(mate)

    def _estimate(self) -> float:
        """Of the advised pairs, and of each departure that is left over with the best unit that is."""
        cost = 0.0
        for unit in self.units:
            cost += self.pairs.estimate(unit, self.advice.partner(unit))  # type: ignore[arg-type]
        for departure in self.draft.wanted:
            if self.advice.partner(departure) not in self.units:
                cost += self._best_for(departure)
        return cost

    def _best_for(self, departure: Departure) -> float:
        best = IMPOSSIBLE
        for unit in self.draft.spare:
            if unit not in self.units:
                best = min(best, self.pairs.estimate(unit, departure))
        return best if best < IMPOSSIBLE else self.settings.heed_lack * self.schedule.rules.uncovered_cost

    def _go_on(self) -> None:
        """To one more advised pair, which takes a call that is left over."""
        removed, count = self.draft.removed, len(self.units)
        first = self.rng.below(2 * len(removed))
        for offset in range(2 * len(removed)):
            end = (first + offset) % (2 * len(removed))
            route = removed[end // 2]
            self._add(route.unit if end % 2 else route.departure)
            if len(self.units) > count:
                return

    def _add(self, call: Call | None) -> None:
        if call is None or self.advice.partner(call) is None or len(self.units) == self.settings.heeded:
            return
        unit: Unit = call if call.sign > 0 else self.advice.partner(call)  # type: ignore[assignment]
        route = self.schedule.route_of(unit)
        if route is not None and route.departure is self.advice.partner(unit):
            if route.services == self.advice.services[unit.index]:
                return
        if unit not in self.units:
            self.units.append(unit)
