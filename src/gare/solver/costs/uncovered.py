"""uncovCost, for each train that is left out and each departure with no train; or by O6, for each service."""

from gare.solver.costs.term import Term
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.problem import Problem
from gare.solver.data.traffic import Call
from gare.solver.ledger.ledger import Ledger

WHOLE = 2 * 720_720  # parts of a service. Half of it divides evenly among any number of units up to 16.


class UncoveredCost(Term):
    """`amount` counts the calls. Its price is also the scale of the search's settings."""

    def __init__(self, problem: Problem, ledger: Ledger) -> None:
        Term.__init__(self, "uncovered", float(problem.instance.parameters.uncovered_cost))
        self.ledger = ledger
        self.amount = len(problem.calls)
        self.parts = WHOLE * sum([not call.mates or call.position == 0 for call in problem.calls])  # that do not run

    def amount_of(self, itinerary: Itinerary) -> int:
        return -1 if itinerary.departure is None else -2

    def count(self, itinerary: Itinerary, times: int) -> None:
        self.amount += times * self.amount_of(itinerary)
        if self.ledger.parameters.by_service:
            self.parts -= times * self._worth(itinerary.unit)
            self.parts -= 0 if itinerary.departure is None else times * self._worth(itinerary.departure)

    def add_to(self, total: float) -> float:
        if self.ledger.parameters.by_service:
            return total + self.parts * self.price / WHOLE
        return total + self.amount * self.price

    def _worth(self, call: Call) -> int:
        """Half of a service is in running at all, and the other half is shared among its units."""
        share = WHOLE // (2 * len(call.mates) + 2)
        return WHOLE - len(call.mates) * share if self.ledger.is_alone(call) else share
