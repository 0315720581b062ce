"""Pair an arrival with the departure that a reuse asks for."""

from gare.solver.search.ruins.ruin import Ruin

DRAWS = 10


class Reuse(Ruin):
    def apply(self) -> bool:
        draft = self.draft
        for _ in range(DRAWS):
            call = draft.any_call()
            if call.reuses:
                partner = call.reuses[self.rng.below(len(call.reuses))]
                route, other = self.schedule.route_of(call), self.schedule.route_of(partner)
                if route is None or route is not other:
                    draft.seed, draft.partner = call, partner
                    draft.take_with_mates(route)
                    draft.take_with_mates(other)
                    return self.schedule.route_of(call) is None and self.schedule.route_of(partner) is None
        return False
