"""The trains that share a move, and the junctions and disjunctions that this implies."""

from gare.solver.data.itinerary import Move, Stay


class Convoys:
    def __init__(self) -> None:
        self.junctions = self.disjunctions = self.shunts = 0  # in the whole plan

    def board(self, stay: Stay) -> None:
        """List a stay in the moves at its two ends."""
        if stay.in_move is not None:
            _insert(stay.in_move.after, stay, 1)
            self.shunts += len(stay.in_move.after) == 1 and stay.in_move.corridor.origin.index >= 0
        if stay.out_move is not None:
            _insert(stay.out_move.before, stay, -1)
        self._recount(stay)

    def alight(self, stay: Stay) -> None:
        if stay.in_move is not None:
            _delete(stay.in_move.after, stay)
            self.shunts -= len(stay.in_move.after) == 0 and stay.in_move.corridor.origin.index >= 0
        if stay.out_move is not None:
            _delete(stay.out_move.before, stay)
        self._recount(stay)

    def _recount(self, stay: Stay) -> None:
        if stay.in_move is not None:
            self.disjunctions -= stay.in_move.disjunctions
            stay.in_move.disjunctions = _seams(stay.in_move.after)
            self.disjunctions += stay.in_move.disjunctions
        if stay.out_move is not None:
            self.junctions -= stay.out_move.junctions
            stay.out_move.junctions = _seams(stay.out_move.before)
            self.junctions += stay.out_move.junctions


def goes_through(in_move: Move | None, out_move: Move | None, service: int) -> bool:
    """Whether a train that took these two moves, and had this service between, would be in another's block."""
    if in_move is not None:
        for stay in in_move.after:
            if stay.out_move is out_move and stay.service == service:
                return True
    return False


def _insert(convoy: list[Stay], stay: Stay, sign: int) -> None:
    at = 0
    for other in convoy:
        at += other.in_rank < stay.in_rank if sign > 0 else other.out_rank < stay.out_rank
    if at == len(convoy):
        convoy.append(stay)
    else:
        convoy.insert(at, stay)


def _delete(convoy: list[Stay], stay: Stay) -> None:
    at = len(convoy) - 1
    if convoy[at] is stay:
        convoy.pop()
    else:
        convoy.remove(stay)


def _seams(convoy: list[Stay]) -> int:
    """The boundaries between blocks: each takes one junction or disjunction."""
    seams = 0
    for index in range(1, len(convoy)):
        stay = convoy[index]
        seams += not stay.in_block_with(convoy[index - 1])
    return seams
