"""uncovCost, for each train that is left out and each departure with no train."""

from gare.solver.costs.term import Term
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.problem import Problem


class UncoveredCost(Term):
    """Its price is also the scale of the search's settings."""

    def __init__(self, problem: Problem) -> None:
        Term.__init__(self, "uncovered", float(problem.instance.parameters.uncovered_cost))
        self.amount = len(problem.calls)

    def amount_of(self, itinerary: Itinerary) -> int:
        return -1 if itinerary.departure is None else -2
