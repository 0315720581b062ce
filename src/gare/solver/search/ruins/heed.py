"""Give a departure the unit that is advised for it, and go on to the pairs that this breaks."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.search.ruins.rematch import Rematch
from gare.solver.search.slots import Slots

if TYPE_CHECKING:
    from gare.solver.search.pairs import Pairs
    from gare.solver.settings import RuinSettings
    from gare.solver.traffic import Call, Departure, Unit

DRAWS = 8


class Heed(Rematch):
    def __init__(self, pairs: Pairs, settings: RuinSettings, weight: float) -> None:
        Rematch.__init__(self, pairs, settings, weight)
        self.advice = self.schedule.advice
        self.slots = Slots(self.draft)
        self.units: list[Unit] = []  # that are to get their advised departures

    def weight_at(self, progress: float) -> float:
        return self.weight if self.advice.ignored and self.draft.guide.advice_price else 0.0

    def apply(self) -> bool:
        self.units.clear()
        for _ in range(DRAWS):
            self._add(self.draft.any_call())
            if self.units:
                return self._heed()
        return False

    def _heed(self) -> bool:
        most, at = 1 + self.rng.below(self.settings.heeded), 0
        while at < len(self.units):
            unit = self.units[at]
            self._free(unit, len(self.units) < most)
            self._free(self.advice.partner(unit), len(self.units) < most)  # type: ignore[arg-type]
            at += 1
        for unit in self.units:
            departure: Departure = self.advice.partner(unit)  # type: ignore[assignment]
            if self.advice.services[unit.index] and self.rng.chance(self.settings.heed_slot):
                self.slots.free_one(unit, departure.time - unit.time)
            if not self.plan(unit, departure):
                return False
        if self.rng.chance(self.settings.clear_for_swap):
            self.make_way()
        return True

    def _free(self, call: Call, goes_on: bool) -> None:
        """Take its route. Its mates come along, and if the ruin `goes_on`, so does the call that is left over."""
        route = self.schedule.route_of(call)
        self.take_for_pairs(route)
        for mate in call.mates:
            self._add(mate)
        if route is not None and goes_on:
            self._add(route.departure if call.sign > 0 else route.unit)

    def _add(self, call: Call | None) -> None:
        if call is None or self.advice.partner(call) is None or len(self.units) == 2 * self.settings.heeded:
            return
        unit: Unit = call if call.sign > 0 else self.advice.partner(call)  # type: ignore[assignment]
        route = self.schedule.route_of(unit)
        if route is not None and route.departure is self.advice.partner(unit):
            if route.services == self.advice.services[unit.index]:
                return
        if unit not in self.units:
            self.units.append(unit)
