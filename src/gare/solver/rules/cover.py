"""4.2.1: a unit has one itinerary, and a departure one train."""

from gare.solver.data.itinerary import Itinerary
from gare.solver.ledger.ledger import Ledger
from gare.solver.rules.rule import Rule


class OneTrainEach(Rule):
    def allows(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        if ledger.itinerary_of(itinerary.unit) is not None:
            return False
        return itinerary.departure is None or ledger.itinerary_of(itinerary.departure) is None
