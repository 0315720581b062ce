"""Let in an arrival or a departure that is not covered, at the expense of whatever is in its way."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.search.ruins.ruin import Ruin

if TYPE_CHECKING:
    from gare.solver.traffic import Call

DRAWS = 40


class Opening(Ruin):
    def apply(self) -> bool:
        draft = self.draft
        for _ in range(DRAWS):
            call = draft.any_call()
            if self.schedule.route_of(call) is None:
                draft.seed, draft.focus, draft.steal = call, call.time, self.rng.chance(self.settings.steal)
                if call.mates and self.rng.chance(self.settings.with_mates):
                    draft.take_with_mates(self.schedule.host(call))
                if call.approaches:
                    self._make_way(call)
                return True
        return False

    def _make_way(self, call: Call) -> None:
        corridor = call.approaches[self.rng.below(len(call.approaches))]
        start = call.time - corridor.duration
        platforms = corridor.target.stops
        if call.sign < 0:
            corridor, start = corridor.reverse, call.time
        for _ in range(self.rng.below(self.settings.ruin_size + 1)):
            choice = self.rng.uniform()
            if choice < 0.6:
                self.take_run_near(corridor, start)
            elif choice < 0.8:  # where its shunt would go
                self.take_run_near(corridor, start + call.sign * self.rng.below(call.ideal_dwell + 300))
            else:
                self.take_stay_near(platforms[self.rng.below(len(platforms))], call.time, 300)
        if self.rng.chance(self.settings.regate):
            self.push_gates_aside(corridor, start)
