"""Let in an arrival or a departure that is not covered, at the expense of whatever is in its way."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.search.ruins.ruin import Ruin
from gare.solver.search.shove import Shove

if TYPE_CHECKING:
    from gare.solver.search.draft import Draft
    from gare.solver.traffic import Call

DRAWS = 40


class Opening(Ruin):
    def __init__(self, draft: Draft, weight: float) -> None:
        Ruin.__init__(self, draft, weight)
        self.shove = Shove(draft)

    def apply(self) -> bool:
        draft = self.draft
        for _ in range(DRAWS):
            call = draft.any_call()
            if self.schedule.route_of(call) is None:
                draft.seed, draft.focus, draft.steal = call, call.time, self.rng.chance(self.settings.steal)
                if call.mates and self.rng.chance(self.settings.with_mates):
                    draft.take_with_mates(self.schedule.host(call))
                draft.invite_mates(call)
                return not call.approaches or self.schedule.host(call) is not None or self._make_way(call)
        return False

    def _make_way(self, call: Call) -> bool:
        platform = self.shove.make_way(call, self.rng.below(self.settings.evictions + 1), self.settings.shoves)
        if platform is None:
            return False
        if self.rng.chance(self.settings.clear_platform):
            self.take_stay_near(platform, call.time + call.sign * (call.ideal_dwell // 2), call.ideal_dwell // 2)
        corridor = call.approaches[0]
        while self.rng.chance(self.settings.clear_shunt):  # where its shunt would go
            self.take_run_near(
                corridor, call.time - corridor.duration + call.sign * self.rng.below(call.ideal_dwell + 300)
            )
        return True
