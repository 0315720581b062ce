"""platAsgCost, for each covered arrival or departure that is not on a preferred platform; by O6, for each service."""

from gare.solver.costs.term import Term
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.problem import Problem
from gare.solver.data.traffic import Call
from gare.solver.ledger.ledger import Ledger


class PlatformCost(Term):
    def __init__(self, problem: Problem, ledger: Ledger) -> None:
        Term.__init__(self, "platform", float(problem.instance.parameters.platform_cost))
        self.ledger = ledger

    def amount_of(self, itinerary: Itinerary) -> int:
        unit, departure = itinerary.unit, itinerary.departure
        misses = 1 if unit.start is None and not unit.prefers(itinerary.first.stop) and self._pays(unit) else 0
        is_off = departure is not None and not departure.prefers(itinerary.last.stop) and self._pays(departure)
        return misses + is_off

    def of_call(self, itinerary: Itinerary, call: Call) -> float:
        return 0.0 if call.prefers(itinerary.stay_at(call).stop) else self.price

    def surcharge(self, call: Call, trains: int) -> float:
        """For the router: of putting a convoy on a platform that its call does not prefer."""
        return self.price * self._pays(call) if self.ledger.parameters.by_service else trains * self.price

    def _pays(self, call: Call) -> bool:
        return not self.ledger.parameters.by_service or self.ledger.is_alone(call)
