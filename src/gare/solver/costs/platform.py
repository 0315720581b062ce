"""platAsgCost, for each covered arrival or departure that is not on a preferred platform."""

from gare.solver.costs.term import Term
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.problem import Problem
from gare.solver.data.traffic import Call


class PlatformCost(Term):
    def __init__(self, problem: Problem) -> None:
        Term.__init__(self, "platform", float(problem.instance.parameters.platform_cost))

    def amount_of(self, itinerary: Itinerary) -> int:
        unit, departure = itinerary.unit, itinerary.departure
        misses = 1 if unit.start is None and not unit.prefers(itinerary.first.stop) else 0
        return misses + 1 if departure is not None and not departure.prefers(itinerary.last.stop) else misses

    def of_call(self, itinerary: Itinerary, call: Call) -> float:
        return 0.0 if call.prefers(itinerary.stay_at(call).stop) else self.price

    def surcharge(self, trains: int) -> float:
        """For the router: of putting a convoy on a platform that its call does not prefer."""
        return trains * self.price
