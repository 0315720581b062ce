"""Giving the assignment model the plan: its pairs, the calls that it keeps out, and the pairs that it holds to."""

from itertools import pairwise

from gare.solver.assignment.entry import Entry
from gare.solver.assignment.model import AssignmentModel
from gare.solver.search.annealer import Annealer
from gare.solver.settings import AssignmentSettings


class PlanReader:
    def __init__(self, annealer: Annealer, model: AssignmentModel, settings: AssignmentSettings) -> None:
        self.annealer = annealer
        self.schedule = annealer.schedule
        self.ledger = annealer.schedule.ledger
        self.model = model
        self.settings = settings
        self.scale = annealer.guide.small_cost

    def read(self) -> list[Entry]:
        """Give the model the plan's pairs. Returns the entries that are not absent, in time order."""
        model, problem = self.model, self.schedule.problem
        entries = [model.entries[call.index] for call in problem.timeline]
        for entry in entries:
            entry.is_absent = self._is_absent(entry)
            entry.before = entry.after = None
            entry.seam = 0.0
        for entry in entries:
            if entry.call.mates and entry.call.position == 0:
                joint = (model.entries[call.index] for call in entry.call.joint)
                for before, after in pairwise(member for member in joint if not member.is_absent):
                    before.after, after.before = after, before
        for departure in problem.departures:
            model.pair(None, model.entries[departure.index])
        for unit in problem.units:
            self._read_pair(model.entries[unit.index])
        model.settle()
        model.keep()
        return [entry for entry in entries if not entry.is_absent]

    def _is_absent(self, entry: Entry) -> bool:
        """An uncovered call may only lack a partner. A train that stays out though offered one lacks room."""
        call = entry.call
        if self.ledger.itinerary_of(call) is not None:
            return False
        was_refused = call.sign > 0 and self.schedule.suggestions.partner(call) is not None
        return was_refused or not self.annealer.repair.is_open(call)

    def _read_pair(self, unit: Entry) -> None:
        """A pair that the plan has kept against a suggestion is worth more than the model can see."""
        itinerary = self.ledger.itinerary_of(unit.call)
        planned = (
            None if itinerary is None or itinerary.departure is None else self.model.entries[itinerary.departure.index]
        )
        if planned is None or planned is not unit.planned:
            unit.keep_bonus = self.settings.keep_bonus * self.scale
        elif self.schedule.suggestions.partner(unit.call) not in (None, planned.call):
            unit.keep_bonus += self.settings.refusal * self.scale
        unit.planned = planned
        self.model.pair(unit, planned)
        self.model.serve(unit, 0 if itinerary is None else itinerary.services)
