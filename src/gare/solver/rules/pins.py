"""O7: a call keeps its pinned platform and its pinned turnaround. One whose time is pinned simply has no hold."""

from gare.solver.data.itinerary import Itinerary
from gare.solver.data.traffic import Call
from gare.solver.ledger.ledger import Ledger
from gare.solver.rules.rule import Rule


class Pins(Rule):
    def allows(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        unit, departure = itinerary.unit, itinerary.departure
        if not unit.may_use(itinerary.first.stop):
            return False
        return departure is None or (departure.may_use(itinerary.last.stop) and pins_allow(unit, departure))


def pins_allow(unit: Call, departure: Call) -> bool:
    """Whether the two may be partners."""
    for partner in unit.pinned:
        if partner is not departure:
            return False
    for partner in departure.pinned:
        if partner is not unit:
            return False
    return True
