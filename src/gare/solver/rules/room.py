"""4.3.2, 4.3.5, 4.3.6, 4.3.8 to 4.3.10, 4.3.12 and S1: each stop has room for the train, and no other is in its way.

The router asks the same of stays that it has yet to settle, so the tests are those of `Track` and `Yard`.
"""

from gare.solver.data.itinerary import Itinerary
from gare.solver.ledger.ledger import Ledger
from gare.solver.rules.rule import Rule


class RoomAndOrder(Rule):
    def allows(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        for stay in itinerary.stays:
            if not ledger.track(stay.stop).admits(stay):
                return False
        return True
