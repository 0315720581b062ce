"""Let in an arrival or a departure that is not covered, at the expense of whatever is in its way."""

from gare.solver.data.traffic import Call, DepartureCall, Stock, Unit
from gare.solver.search.draft import Draft
from gare.solver.search.eviction import Eviction
from gare.solver.search.ruins.ruin import Ruin
from gare.solver.settings import RuinSettings

DRAWS = 40


class Opening(Ruin):
    def __init__(self, draft: Draft, settings: RuinSettings, weight: float) -> None:
        Ruin.__init__(self, draft, settings, weight)
        self.eviction = Eviction(draft, settings)
        self.stocks = list(draft.schedule.problem.stocks.values())

    def present_weight(self) -> float:
        """Twice as much at a full station, which leaves out a tenth of its calls."""
        is_full = 10 * self.schedule.objective.uncovered.amount > len(self.ledger.itineraries)
        return 2 * self.weight if is_full else self.weight

    def apply(self) -> bool:
        for _ in range(DRAWS):
            call = self.draft.any_call()
            if self.ledger.itinerary_of(call) is None and not self.draft.hopeless[call.index]:
                return self._open(call)
        return False

    def _open(self, call: Call) -> bool:
        draft, settings = self.draft, self.settings
        draft.seed, draft.steal = call, self.rng.chance(settings.steal)
        draft.keeps_pairs = draft.restores = self.rng.chance(settings.restore)
        host = self.ledger.host(call)
        if host is not None and self.rng.chance(0.5):
            draft.take_convoy(host.move_at(call))
        draft.invite_mates(call)
        draft.drifts, stock = True, self._likely_stock(call)
        if stock is None:
            return False
        if call.approaches and self.ledger.host(call) is None:
            if not self.eviction.for_call(call, stock, False, True, settings.evictions):
                return False
            draft.drifts = not draft.removed  # if nothing was in its way, it is a train that it lacks
        return True

    def _likely_stock(self, call: Call) -> Stock | None:
        if isinstance(call, Unit):
            return self.ledger.condition(call).stock
        assert isinstance(call, DepartureCall)
        departure = call
        first = self.rng.below(len(self.stocks))
        for offset in range(len(self.stocks)):
            if departure.accepts[(first + offset) % len(self.stocks)]:
                return self.stocks[(first + offset) % len(self.stocks)]
        return None
