"""4.4.1 to 4.4.3: the covered members of a joint come or go as one convoy, in their order, and with nobody else."""

from gare.solver.data.itinerary import Itinerary
from gare.solver.data.traffic import Call
from gare.solver.ledger.ledger import Ledger
from gare.solver.rules.rule import Rule


class Joints(Rule):
    def allows(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        if not _is_in_its_joint(itinerary, itinerary.unit, ledger):
            return False
        return itinerary.departure is None or _is_in_its_joint(itinerary, itinerary.departure, ledger)


def _is_in_its_joint(itinerary: Itinerary, call: Call, ledger: Ledger) -> bool:
    """Initial trains count as one joint here: they stand in the order of their positions."""
    stay, move = itinerary.stay_at(call), itinerary.move_at(call)
    if (stay.in_rank if call.sign > 0 else stay.out_rank) != call.position * stay.stop.turned:
        return False
    host = ledger.host(call)
    if host is not None:
        return host.move_at(call) is move
    return move is None or not move.riders()
