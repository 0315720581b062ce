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
        draft.focus = run.time
        draft.take_with_mates(route)
        for _ in range(self.rng.below(self.settings.ruin_size)):
            self.take_run_near(run.corridor, run.time + self.rng.below(601) - 300)
        if self.rng.chance(self.settings.regate):
            self.push_gates_aside(run.corridor, run.time)
        return True
