"""Free a maintenance slot: find its departure a unit that needs none, or service the unit on an earlier visit."""

from gare.solver.search.ruins.ruin import Ruin

DRAWS = 20


class Workshop(Ruin):
    def apply(self) -> bool:
        draft = self.draft
        for _ in range(DRAWS):
            route = draft.any_route()
            if route is not None and route.services:
                draft.take_with_mates(route)
                source = route.unit.source
                if source is not None and self.rng.chance(0.5):
                    draft.take(self.schedule.route_of(source))
                    draft.seed = source if self.schedule.route_of(source) is None else None
                    draft.steal = self.rng.chance(0.5)
                else:
                    draft.seed, draft.steal = route.departure, True
                return True
        return False
