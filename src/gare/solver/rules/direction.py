"""O2: no move goes against a one-way track."""

from gare.solver.data.itinerary import Itinerary
from gare.solver.ledger.ledger import Ledger
from gare.solver.rules.rule import Rule


class RunningDirection(Rule):
    def allows(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        for index in range(len(itinerary.stays) + 1):
            move = itinerary.move(index)
            if move is not None and not move.corridor.ends:
                return False
        return True
