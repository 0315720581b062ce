"""The steps of the search: ruin, repair, and keep the result by the rule of simulated annealing."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.search.draft import Draft
from gare.solver.search.guide import Guide
from gare.solver.search.repair import Repair
from gare.solver.search.ruins.crowd import Crowd
from gare.solver.search.ruins.exchange import Exchange
from gare.solver.search.ruins.fleet import Fleet
from gare.solver.search.ruins.opening import Opening
from gare.solver.search.ruins.reuse import Reuse
from gare.solver.search.ruins.siding import Siding
from gare.solver.search.ruins.workshop import Workshop

if TYPE_CHECKING:
    from gare.solver.occupancy.schedule import Schedule
    from gare.solver.search.ruins.ruin import Ruin
    from gare.solver.settings import Settings
    from gare.solver.traffic import Call


class Annealer:
    def __init__(self, schedule: Schedule, settings: Settings) -> None:
        self.schedule = schedule
        self.settings = settings
        self.guide = Guide(schedule, settings)
        self.draft = Draft(schedule, settings, self.guide)
        self.repair = Repair(self.draft)
        self.ruins: list[Ruin] = [
            Opening(self.draft, settings.opening),
            Exchange(self.draft, settings.exchange),
            Fleet(self.draft, settings.fleet),
            Crowd(self.draft, settings.crowd),
            Reuse(self.draft, settings.reuse if schedule.problem.instance.reuses else 0.0),
            Siding(self.draft, settings.siding),
            Workshop(self.draft, settings.workshop),
        ]
        self.total_weight = sum([ruin.weight for ruin in self.ruins])

    def cover(self, call: Call) -> None:
        """A step with no ruin, kept only if it gains: the first plan is made of these."""
        if self.schedule.route_of(call) is None:
            self.draft.clear()
            self.draft.seed = call
            self.draft.invite_mates(call)
            self._finish(self.repair.run(self.guide.cost()))

    def run(self, steps: int) -> None:
        if not self.draft.calls:
            return
        self.draft.move_on()
        for _ in range(self.settings.window):
            self.guide.review(self.draft.any_call())
        for _ in range(steps):
            self.draft.clear()
            limit = self.guide.limit()
            self._finish(self._pick_ruin().apply() and self.repair.run(limit))

    def _pick_ruin(self) -> Ruin:
        draw = self.schedule.rng.uniform() * self.total_weight
        for ruin in self.ruins:
            draw -= ruin.weight
            if draw < 0:
                return ruin
        return self.ruins[0]

    def _finish(self, accepted: bool) -> None:
        if not accepted:
            self.schedule.undo(0)
        self.schedule.commit()
