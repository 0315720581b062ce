"""Give a departure the unit that is suggested for it, and go on to the pairs that this breaks."""

from gare.solver.data.constants import IMPOSSIBLE
from gare.solver.data.traffic import Call, DepartureCall, Unit
from gare.solver.search.estimates import Estimates
from gare.solver.search.ruins.rematch import Rematch
from gare.solver.settings import RuinSettings

DRAWS = 8


class Follow(Rematch):
    """It goes on until the estimates say that the calls which are left over can be paired without a loss."""

    def __init__(self, estimates: Estimates, settings: RuinSettings, weight: float) -> None:
        Rematch.__init__(self, estimates, settings, weight)
        self.suggestions = self.schedule.suggestions
        self.units: list[Unit] = []  # that are to get their suggested departures
        self.budget = 0.0  # for the estimates of all the new pairs

    def present_weight(self) -> float:
        return self.weight if self.suggestions.ignored > 0 and self.draft.guide.suggestion_price > 0 else 0.0

    def apply(self) -> bool:
        self.units.clear()
        for _ in range(DRAWS):
            self._add(self.draft.any_call())
            if self.units:
                return self._take_enough() and self._plan_all()
        return False

    def _take_enough(self) -> bool:
        self.budget = self.threshold()
        at = 0
        while at < len(self.units):
            unit = self.units[at]
            self._free(unit)
            self._free(self.suggestions.partner(unit))  # type: ignore[arg-type]
            at += 1
            if at == len(self.units):
                if self._estimate() < self.budget:
                    return True
                self._go_on()
        return False

    def _plan_all(self) -> bool:
        for unit in self.units:
            if not self.plan(unit, self.suggestions.partner(unit)):  # type: ignore[arg-type]
                return False
        self.make_way()
        return True

    def _free(self, call: Call) -> None:
        """Take its itinerary. Its mates come along."""
        self.budget += self.take_for_pairs(self.ledger.itinerary_of(call))
        for mate in call.mates:
            self._add(mate)

    def _estimate(self) -> float:
        """Of the suggested pairs, and of each departure that is left over with the best unit that is."""
        cost = 0.0
        for unit in self.units:
            cost += self.estimates.estimate(unit, self.suggestions.partner(unit))  # type: ignore[arg-type]
        for departure in self.draft.wanted:
            if self.suggestions.partner(departure) not in self.units:
                cost += self._best_for(departure)
        return cost

    def _best_for(self, departure: DepartureCall) -> float:
        best = IMPOSSIBLE
        for unit in self.draft.spare:
            if unit not in self.units:
                best = min(best, self.estimates.estimate(unit, departure))
        return best if best < IMPOSSIBLE else self.draft.guide.scale

    def _go_on(self) -> None:
        """To one more suggested pair, which takes a call that is left over."""
        removed, count = self.draft.removed, len(self.units)
        first = self.rng.below(2 * len(removed))
        for offset in range(2 * len(removed)):
            end = (first + offset) % (2 * len(removed))
            itinerary = removed[end // 2]
            self._add(itinerary.unit if end % 2 else itinerary.departure)
            if len(self.units) > count:
                return

    def _add(self, call: Call | None) -> None:
        if call is None or self.suggestions.partner(call) is None or len(self.units) == self.settings.followed:
            return
        unit: Unit = call if call.sign > 0 else self.suggestions.partner(call)  # type: ignore[assignment]
        itinerary = self.ledger.itinerary_of(unit)
        if itinerary is not None and itinerary.departure is self.suggestions.partner(unit):
            if itinerary.services == self.suggestions.services[unit.index]:
                return
        if unit not in self.units:
            self.units.append(unit)
