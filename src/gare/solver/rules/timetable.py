"""4.1.1, 4.1.2 and O3: a train comes and goes at its calls' times, or within their holds, and by their sequences and
lines; or else it is there from the first second or to the last.
"""

from gare.solver.data.itinerary import Itinerary
from gare.solver.data.traffic import Call
from gare.solver.ledger.ledger import Ledger
from gare.solver.rules.rule import Rule


class OnTime(Rule):
    def allows(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        if itinerary.departure is not None:
            return keeps_call(itinerary, itinerary.unit) and keeps_call(itinerary, itinerary.departure)
        last = itinerary.last
        stays_on = last.out_move is None and last.out_side == 0 and last.exit == ledger.parameters.horizon_end
        return stays_on and keeps_call(itinerary, itinerary.unit)


def keeps_call(itinerary: Itinerary, call: Call) -> bool:
    """Whether an itinerary begins or ends as one of its two calls asks."""
    move, first = itinerary.move_at(call), itinerary.first
    if not 0 <= itinerary.hold_at(call) <= call.max_hold:
        return False
    if move is None:
        return call.sign > 0 and first.stop is itinerary.unit.start and first.in_side == 0
    if move.time < 0:
        return False
    inwards = move.corridor if call.sign > 0 else move.corridor.reverse
    for corridor in call.approaches:
        if corridor is inwards:
            return True
    return False
