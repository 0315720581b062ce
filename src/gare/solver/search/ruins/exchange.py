"""Give a covered arrival or departure another partner, taken from its own route if need be."""

from gare.solver.search.ruins.ruin import Ruin


class Exchange(Ruin):
    def apply(self) -> bool:
        draft = self.draft
        route = draft.any_route()
        if route is None or not draft.take_with_mates(route):
            return False
        seed = route.unit if route.departure is None or self.rng.chance(0.5) else route.departure
        draft.seed, draft.steal = seed, True
        if self.rng.chance(0.5):
            draft.focus = seed.time
        return True
