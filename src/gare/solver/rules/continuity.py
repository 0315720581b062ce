"""4.1.3, 4.1.4 and 4.1.7: each move starts where and when one stay ends, and ends where and when the next starts."""

from gare.solver.data.itinerary import Itinerary, Stay
from gare.solver.ledger.ledger import Ledger
from gare.solver.rules.rule import Rule


class Continuity(Rule):
    def allows(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        before = None
        for stay in itinerary.stays:
            if stay.unit is not itinerary.unit or not _is_entered(stay) or not _is_left(stay):
                return False
            if before is not None and not _follows(stay, before):
                return False
            before = stay
        return True


def _is_entered(stay: Stay) -> bool:
    move = stay.in_move
    if move is None:
        return True
    is_there = move.corridor.target is stay.stop.group and move.target == stay.stop.bit
    return is_there and stay.enter == move.time + move.corridor.duration and stay.in_side == move.corridor.in_side


def _is_left(stay: Stay) -> bool:
    move = stay.out_move
    if move is None:
        return True
    is_there = move.corridor.origin is stay.stop.group and move.origin == stay.stop.bit
    return is_there and stay.exit == move.time and stay.out_side == move.corridor.out_side


def _follows(stay: Stay, before: Stay) -> bool:
    """By one move, in which the train keeps its place in its convoy."""
    move = stay.in_move
    return move is not None and move is before.out_move and stay.in_rank == before.out_rank * move.corridor.flip
