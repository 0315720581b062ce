"""Simulated annealing of the assignment model."""

from math import log

from gare.runtime.rng import Rng
from gare.solver.assignment.entry import Entry
from gare.solver.assignment.model import AssignmentModel
from gare.solver.data.constants import SERVICE_D
from gare.solver.data.traffic import Call
from gare.solver.search.guide import Guide
from gare.solver.settings import AssignmentSettings

DRAWS = 4  # for a third pair
LEEWAYS = 1024


class AssignmentAnnealer:
    def __init__(self, model: AssignmentModel, settings: AssignmentSettings, guide: Guide, rng: Rng) -> None:
        self.model = model
        self.settings = settings
        self.rng = rng
        self.guide = guide
        self.leeways = [0.0] * LEEWAYS  # draws of Metropolis's rule, since a logarithm would take much of a step
        for index in range(LEEWAYS):
            self.leeways[index] = -log((index + 0.5) / LEEWAYS)
        self.bonus = 0.0  # of the step in hand

    def run(self, window: list[Entry], steps: int, temperature: float) -> None:
        """Take steps that start from these entries."""
        for _ in range(steps):
            entry = window[self.rng.below(len(window))]
            self.bonus = 0.0
            if self._change(entry):
                change = self.model.settle()
                if change - self.bonus <= temperature * self.leeways[self.rng.below(LEEWAYS)]:
                    self.model.keep()
                else:
                    self.model.undo()

    def _change(self, entry: Entry) -> bool:
        if entry.call.sign > 0 and self.rng.chance(self.settings.serve):
            return self._change_services(entry)
        other = self._draw_partner(entry)
        if other is None:
            return False
        return self._rematch(entry, other) if entry.call.sign > 0 else self._rematch(other, entry)

    def _change_services(self, unit: Entry) -> bool:
        """Maintenance before it is needed can pay only on a later visit, or by keeping a convoy whole."""
        if unit.partner is None or not (unit.services or unit.partner.returns or unit.call.mates):
            return False
        extra = 0 if unit.services else SERVICE_D + self.rng.below(2)
        self.model.serve(unit, extra)
        if unit.after is not None and not unit.after.is_elsewhere and self.rng.chance(0.5):
            self.model.serve(unit.after, extra)
        return True

    def _draw_partner(self, entry: Entry) -> Entry | None:
        """The nearer in time the likelier."""
        call = entry.call
        partner: Call
        if call.reuses and self.rng.chance(self.settings.reuse):
            partner = call.reuses[self.rng.below(len(call.reuses))]
        else:
            distance = self.rng.below(1 + self.rng.below(self.settings.reach))
            index = call.partners_before + (distance if call.sign > 0 else -1 - distance)
            if not 0 <= index < len(call.partners):
                return None
            partner = call.partners[index]
        other = self.model.entries[partner.index]
        return None if other.is_absent or other.is_elsewhere or other is entry.partner else other

    def _rematch(self, unit: Entry, departure: Entry) -> bool:
        """The two that are left over take each other, or else a third pair helps out."""
        if not self.model.may_serve(unit, departure):
            return False
        spare, wanted = departure.partner, unit.partner
        third = None
        if spare is not None and wanted is not None and wanted.is_served and departure.is_served:
            if not self.model.may_serve(spare, wanted):
                third = self._third(spare, wanted, departure)
                if third is None:
                    return False
        elif wanted is not None and wanted.is_served and not departure.is_served:
            self.bonus = self.settings.drift * self.guide.drift_bonus(wanted.call.time - departure.call.time)
        as_convoy = self.rng.chance(self.settings.convoy)
        self._exchange(unit, departure, as_convoy)
        if spare is not None and third is not None:
            self._exchange(spare, third, as_convoy)
        return True

    def _third(self, spare: Entry, wanted: Entry, taken: Entry) -> Entry | None:
        """A departure for the spare unit, whose own could serve the wanted one."""
        for _ in range(DRAWS if self.rng.chance(0.5) else 0):
            third = self._draw_partner(spare)
            if third is not None and third is not taken and third.partner is not None:
                if self.model.may_serve(spare, third) and self.model.may_serve(third.partner, wanted):
                    return third
        return None

    def _exchange(self, unit: Entry, departure: Entry, as_convoy: bool) -> None:
        """Pair these two, and their former partners. As a convoy, do the same for their neighbours."""
        self._cross(unit, departure)
        if as_convoy:
            if unit.before is not None and departure.before is not None:
                self._cross(unit.before, departure.before)
            if unit.after is not None and departure.after is not None:
                self._cross(unit.after, departure.after)

    def _cross(self, unit: Entry, departure: Entry) -> None:
        spare, wanted = departure.partner, unit.partner
        if spare is not unit and not unit.is_elsewhere and not departure.is_elsewhere:
            self.model.pair(unit, departure)
            self.model.pair(spare, wanted)
