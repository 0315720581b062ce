"""4.1.5 and 4.3.7: maintenance is on a facility of its type, once a type, in full, and within the day's slots."""

from gare.solver.data.itinerary import Itinerary
from gare.solver.ledger.ledger import Ledger
from gare.solver.rules.rule import Rule


class Servicing(Rule):
    def allows(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        done = 0
        for stay in itinerary.stays:
            if stay.service and (stay.service != stay.stop.service or stay.service & done):
                return False
            if not 0 <= stay.service_day < ledger.parameters.days:
                return False
            done |= stay.service
        return True

    def allows_booked(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        for stay in itinerary.stays:
            if stay.service and (stay.slack(ledger.parameters) < 0 or ledger.slots[stay.service_day] < 0):
                return False
        return True
