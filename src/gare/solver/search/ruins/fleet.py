"""Take out a few routes whose units could serve each other's departures, to match them anew."""

from gare.solver.search.ruins.ruin import Ruin


class Fleet(Ruin):
    def apply(self) -> bool:
        draft = self.draft
        route = draft.any_route()
        if route is None:
            return False
        call = route.unit if route.departure is None or self.rng.chance(0.5) else route.departure
        self.take_with_mates(route)
        for _ in range(1 + self.rng.below(self.settings.size)):
            distance = self.rng.below(1 + self.rng.below(self.settings.fleet_reach))
            index = call.partners_before + (distance if call.sign > 0 else -1 - distance)
            if 0 <= index < len(call.partners):
                self.take_with_mates(self.schedule.route_of(call.partners[index]))
        return True
