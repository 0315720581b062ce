"""Putting a plan on paper, with what it shows: which calls cannot be had, and which pairs it insists on."""

from itertools import pairwise

from gare.solver.roster.entry import Entry
from gare.solver.roster.roster import Roster
from gare.solver.search.annealer import Annealer
from gare.solver.settings import RosterSettings


class Reader:
    def __init__(self, annealer: Annealer, roster: Roster, settings: RosterSettings) -> None:
        self.annealer = annealer
        self.schedule = annealer.schedule
        self.roster = roster
        self.settings = settings
        self.scale = annealer.guide.small_cost

    def read(self) -> list[Entry]:
        """Give the roster the plan's pairs. Returns the entries that are not absent, in time order."""
        roster, problem = self.roster, self.schedule.problem
        entries = [roster.entries[call.index] for call in problem.timeline]
        for entry in entries:
            entry.is_absent = self._is_absent(entry)
            entry.before = entry.after = None
            entry.seam = 0.0
        for entry in entries:
            if entry.call.mates and entry.call.position == 0:
                joint = (roster.entries[call.index] for call in entry.call.joint)
                for before, after in pairwise(member for member in joint if not member.is_absent):
                    before.after, after.before = after, before
        for departure in problem.departures:
            roster.pair(None, roster.entries[departure.index])
        for unit in problem.units:
            self._read_pair(roster.entries[unit.index])
        roster.settle()
        roster.keep()
        return [entry for entry in entries if not entry.is_absent]

    def _is_absent(self, entry: Entry) -> bool:
        """An uncovered call may only lack a partner. A train that was advised one and still stayed out lacks room."""
        call = entry.call
        if self.schedule.route_of(call) is not None:
            return False
        was_refused = call.sign > 0 and self.schedule.advice.partner(call) is not None
        return was_refused or not self.annealer.repair.is_open(call)

    def _read_pair(self, unit: Entry) -> None:
        """A pair that the plan has kept against advice is worth more than it seems on paper."""
        route = self.schedule.route_of(unit.call)
        planned = None if route is None or route.departure is None else self.roster.entries[route.departure.index]
        if planned is None or planned is not unit.planned:
            unit.loyalty = self.settings.loyalty * self.scale
        elif self.schedule.advice.partner(unit.call) not in (None, planned.call):
            unit.loyalty += self.settings.refusal * self.scale
        unit.planned = planned
        self.roster.pair(unit, planned)
        self.roster.serve(unit, 0 if route is None else route.services)
