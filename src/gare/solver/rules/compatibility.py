"""4.3.1: every resource on the way takes the train's category."""

from gare.solver.data.itinerary import Itinerary, Move
from gare.solver.data.traffic import Stock
from gare.solver.ledger.ledger import Ledger
from gare.solver.rules.rule import Rule


class Compatibility(Rule):
    def allows(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        stock = itinerary.condition.stock
        for stay in itinerary.stays:
            members: int = stock.members[stay.stop.group.index]
            if stay.stock is not stock or not members & stay.stop.bit or not _takes(stay.in_move, stock):
                return False
        return _takes(itinerary.last.out_move, stock)


def _takes(move: Move | None, stock: Stock) -> bool:
    return move is None or move.corridor.admits[stock.index] != 0
