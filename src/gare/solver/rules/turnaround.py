"""O4: a unit departs at least minTurnTime after it arrived, unless its train runs through."""

from gare.solver.data.itinerary import Itinerary
from gare.solver.ledger.ledger import Ledger
from gare.solver.rules.rule import Rule


class LeastTurnaround(Rule):
    def allows(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        return itinerary.end - itinerary.start >= itinerary.unit.least_turn
