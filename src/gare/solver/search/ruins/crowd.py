"""Take out a route and those that cross the same track groups as one of its runs, to share platforms and times anew."""

from gare.solver.search.ruins.ruin import Ruin


class Crowd(Ruin):
    def apply(self) -> bool:
        draft = self.draft
        route = draft.any_route()
        if route is None:
            return False
        stay = route.first if self.rng.chance(0.5) else route.last
        run = stay.in_run if self.rng.chance(0.5) else stay.out_run
        if run is None:
            return False
        draft.keeps_pairs = self.rng.chance(self.settings.keep_pairs)
        self.take_with_mates(route)
        for _ in range(self.rng.below(self.settings.size)):
            self.take_run_near(run.corridor, run.time + self.rng.below(601) - 300)
        return True
