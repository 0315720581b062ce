"""The steps of the search: ruin, repair, and keep the result by the rule of simulated annealing."""

from __future__ import annotations

from math import log
from typing import TYPE_CHECKING

from gare.solver.search.draft import Draft
from gare.solver.search.repair import Repair
from gare.solver.search.ruins.crowd import Crowd
from gare.solver.search.ruins.exchange import Exchange
from gare.solver.search.ruins.opening import Opening
from gare.solver.search.ruins.siding import Siding
from gare.solver.search.ruins.workshop import Workshop

if TYPE_CHECKING:
    from gare.solver.occupancy.schedule import Schedule
    from gare.solver.search.ruins.ruin import Ruin
    from gare.solver.settings import Settings
    from gare.solver.traffic import Call

FADE = 0.1  # the last share of the run, over which the prices go
QUENCH = 0.02  # the last share, in which no worse plan is accepted


class Annealer:
    def __init__(self, schedule: Schedule, settings: Settings) -> None:
        self.schedule = schedule
        self.settings = settings
        self.draft = Draft(schedule, settings)
        self.repair = Repair(self.draft)
        self.ruins: list[Ruin] = [
            Opening(self.draft, settings.opening),
            Exchange(self.draft, settings.exchange),
            Crowd(self.draft, settings.crowd),
            Siding(self.draft, settings.siding),
            Workshop(self.draft, settings.workshop),
        ]
        self.total_weight = sum([ruin.weight for ruin in self.ruins])
        self.temperature = 0.0
        self.cool(0.0)

    def cool(self, progress: float) -> None:
        """Set the temperature and the prices for a point of the run, from 0 to 1."""
        settings, scale = self.settings, self.schedule.rules.uncovered_cost
        fall = (settings.last_temperature / settings.first_temperature) ** progress
        self.temperature = scale * settings.first_temperature * fall if progress < 1 - QUENCH else 0.0
        fade = max(0.0, min(1.0, (1 - QUENCH - progress) / FADE))
        self.draft.slot_price = scale * settings.slot_price * fade
        self.draft.move_price = scale * settings.move_price * fade

    def cover(self, call: Call) -> None:
        """A step with no ruin, kept only if it gains: the first plan is made of these."""
        if self.schedule.route_of(call) is None:
            self.draft.clear()
            self.draft.seed = call
            self._finish(self.draft.guided_cost())

    def run(self, steps: int) -> None:
        for _ in range(steps if self.draft.calls else 0):
            self.draft.clear()
            limit = self.draft.guided_cost() - self.temperature * log(self.schedule.rng.uniform()) + 1e-6
            if self._pick_ruin().apply():
                self._finish(limit)

    def _pick_ruin(self) -> Ruin:
        draw = self.schedule.rng.uniform() * self.total_weight
        for ruin in self.ruins:
            draw -= ruin.weight
            if draw < 0:
                return ruin
        return self.ruins[0]

    def _finish(self, limit: float) -> None:
        if not self.repair.run(limit):
            self.schedule.undo(0)
        self.schedule.commit()
