"""4.2.2 to 4.2.4: a departure's train is of a category that it takes, and has the km and the time that it needs."""

from gare.solver.data.itinerary import Itinerary
from gare.solver.ledger.ledger import Ledger
from gare.solver.rules.rule import Rule


class Fitness(Rule):
    def allows(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        return itinerary.condition.equals(ledger.condition(itinerary.unit)) and is_fit(itinerary)


def is_fit(itinerary: Itinerary) -> bool:
    departure, onward = itinerary.departure, itinerary.onward
    return departure is None or (departure.accepts[onward.stock.index] != 0 and onward.dbm >= 0 and onward.tbm >= 0)
