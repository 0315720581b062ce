"""Route a train afresh that stops more often than it may need to: keeping parts of routes makes them grow."""

from gare.solver.constants import FAR
from gare.solver.search.ruins.ruin import Ruin

DRAWS = 10
FEW_STAYS = 3


class Shortcut(Ruin):
    def apply(self) -> bool:
        draft = self.draft
        for _ in range(DRAWS):
            route = draft.any_route()
            if route is not None and len(route.stays) > FEW_STAYS + self.rng.below(2 * FEW_STAYS):
                self.take_with_mates(route)
                draft.plan(route.unit, route.departure, True)
                draft.keeps_pairs = True
                # All its runs, or those from one of its stays on, or those before.
                stay = route.stays[self.rng.below(len(route.stays))]
                part = self.rng.below(3)
                draft.renew_from = stay.exit if part == 0 else -FAR
                draft.renew_until = stay.enter if part == 1 else FAR
                return True
        return False
