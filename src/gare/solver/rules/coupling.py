"""4.1.6, 4.2.5, 4.4.2, S3 and S4: the junctions and disjunctions that a train adds to its convoys can be made."""

from gare.solver.data.itinerary import Itinerary, Move, Stay
from gare.solver.data.parameters import SolverParameters
from gare.solver.ledger.ledger import Ledger
from gare.solver.rules.rule import Rule


class Couplings(Rule):
    def allows_booked(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        parameters = ledger.parameters
        for stay in itinerary.stays:
            if stay.in_move is not None and len(stay.in_move.after) > 1 and not _may_part(stay.in_move, parameters):
                return False
            if stay.out_move is not None and len(stay.out_move.before) > 1:
                if not _may_join(itinerary, stay.out_move, parameters):
                    return False
        return True


def _may_part(move: Move, parameters: SolverParameters) -> bool:
    """There is time for the disjunctions. By S3, none of the trains may then stay to the end."""
    for other in move.after:
        if other.slack(parameters) < 0 or (parameters.strict and move.disjunctions and other.out_move is None):
            return False
    return True


def _may_join(itinerary: Itinerary, move: Move, parameters: SolverParameters) -> bool:
    """There is time for the junctions, the trains are of one catGroup, and they are assembled early enough."""
    departs = move is itinerary.last.out_move
    for other in move.before:
        assert other.stock is not None
        if other.slack(parameters) < 0:
            return False
        if (move.junctions or departs) and other.stock.coupling_group != itinerary.condition.stock.coupling_group:
            return False
    if parameters.strict and move.junctions and not _joins_surely(move.before):
        return False
    if parameters.by_service and not _has_been_joined(itinerary):
        return True  # O6
    entered = 0 if itinerary.first.in_move is None else itinerary.first.in_move.time
    return not departs or move.time - entered >= parameters.min_assembly_time


def _has_been_joined(itinerary: Itinerary) -> bool:
    for stay in itinerary.stays:
        if stay.out_move is not None and stay.out_move.junctions:
            return True
    return False


def _joins_surely(convoy: list[Stay]) -> bool:
    """S3: no initial train is joined in the yard where it starts. S4: no two trains are parted and joined again."""
    for index in range(len(convoy)):
        stay = convoy[index]
        if stay.in_move is None:
            if stay.stop.group.wide:
                return False
            continue
        for later in range(index + 1, len(convoy)):
            other = convoy[later]
            if other.in_move is stay.in_move and not (
                _one_block(convoy, stay, other) and _one_block(stay.in_move.after, stay, other)
            ):
                return False
    return True


def _one_block(convoy: list[Stay], one: Stay, other: Stay) -> bool:
    """Whether no seam lies between two trains of a convoy."""
    between = False
    for stay in convoy:
        if between and not stay.in_block_with(one):
            return False
        between ^= stay is one or stay is other
    return one.in_block_with(other)
