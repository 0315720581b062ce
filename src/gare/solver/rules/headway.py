"""4.3.11: each move has a path that is in conflict with no other."""

from gare.solver.data.itinerary import Itinerary
from gare.solver.ledger.ledger import Ledger
from gare.solver.rules.rule import Rule


class Headway(Rule):
    """It comes last in the list, because to find a path is to book it. `admit` releases those of a refused train."""

    def allows(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        for index in range(len(itinerary.stays) + 1):  # one after the other, since a train can be in its own way
            move = itinerary.move(index)
            if move is not None and not move.is_booked:
                has_begun = move.time < itinerary.unit.excused_until and move.path is not None
                if not (ledger.conflicts.book_begun(move) if has_begun else ledger.book_move(move)):
                    return False
        return True
