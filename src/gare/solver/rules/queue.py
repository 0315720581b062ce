"""O3: arrivals by one track keep their order.

Where a line has several tracks that an arrival may take, the conflicts choose between them and may change their mind.
So two arrivals change places only if they come in so close together that they must be on different tracks.
"""

from gare.solver.data.constants import FOREVER
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.network import Corridor
from gare.solver.data.traffic import Call
from gare.solver.ledger.ledger import Ledger
from gare.solver.rules.rule import Rule


class ArrivalOrder(Rule):
    def allows(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        move = itinerary.first.in_move
        return move is None or out_of_order(itinerary.unit, move.corridor, itinerary.start, ledger) is None


def out_of_order(unit: Call, corridor: Corridor, time: int, ledger: Ledger) -> Itinerary | None:
    """A booked arrival that this one would overtake by arriving at `time`, or that would overtake it."""
    for index in range(unit.queue_from, unit.queue_until):
        other = ledger.itineraries[index]
        if other is not None and other.unit.time > time:
            break
        if other is None or other.unit.time == unit.time or other.start == time:
            continue
        move = other.first.in_move
        if (other.unit.time < unit.time) != (other.start < time) and move is not None:
            apart = abs(move.time - (time - corridor.duration))
            if move.corridor.entrance == corridor.entrance and apart >= corridor.abreast:
                return other
    return None


def wait_for_turn(unit: Call, corridor: Corridor, time: int, ledger: Ledger) -> int:
    """How much later than `time` it must arrive, at least, to be in order: 0 if it is."""
    other = out_of_order(unit, corridor, time, ledger)
    if other is None:
        return 0
    return FOREVER if other.start < time else max(1, other.start - time - max(0, corridor.abreast - 1))
