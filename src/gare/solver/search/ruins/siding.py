"""Take out trains that follow each other on one stop, to stack them in another order or elsewhere."""

from gare.solver.search.ruins.ruin import Ruin


class Siding(Ruin):
    def apply(self) -> bool:
        draft = self.draft
        route = draft.any_route()
        if route is None:
            return False
        stay = route.stays[self.rng.below(len(route.stays))]
        draft.focus = stay.enter if self.rng.chance(0.5) else stay.exit
        draft.take_with_mates(route)
        for _ in range(1 + self.rng.below(self.settings.ruin_size)):
            self.take_stay_near(stay.stop, draft.focus, 1200)
        return True
