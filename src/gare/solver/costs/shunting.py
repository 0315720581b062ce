"""moveCost, for each move of a convoy that is no arrival or departure (O5)."""

from gare.solver.costs.term import Term
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.problem import Problem
from gare.solver.data.traffic import DepartureCall, Unit
from gare.solver.ledger.ledger import Ledger


class ShuntingCost(Term):
    """A move belongs to all its trains, so the ledger counts them. `amount_of` is what one train would pay alone."""

    def __init__(self, problem: Problem, ledger: Ledger) -> None:
        Term.__init__(self, "shunting", float(problem.instance.parameters.move_cost))
        self.ledger = ledger
        self.platform_price = float(problem.instance.parameters.platform_cost)

    def amount_of(self, itinerary: Itinerary) -> int:
        return len(itinerary.stays) - 1

    def add_to(self, total: float) -> float:
        return total + self.ledger.convoys.shunts * self.price

    def estimate(self, unit: Unit, departure: DepartureCall | None) -> float:
        """A train whose two calls are planned on different platforms is shunted, unless a change costs less."""
        if departure is None or self.price == 0:
            return 0.0
        if unit.start is not None and not unit.start.group.platform:
            return self.price
        if unit.start is None and departure.time - unit.time > max(unit.max_dwell, departure.max_dwell):
            return 2 * self.price
        if _share_a_platform(unit, departure):
            return 0.0
        return min(self.platform_price, 2 * self.price) if unit.condition.stock.can_shunt else self.platform_price


def _share_a_platform(unit: Unit, departure: DepartureCall) -> bool:
    if unit.start is not None:
        return departure.prefers(unit.start)
    for index in range(len(unit.preferred)):
        ours, theirs = unit.preferred[index], departure.preferred[index]
        if ours & theirs:
            return True
    return False
