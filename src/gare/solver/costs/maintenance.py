"""remDCost and remTCost, for the km and the seconds that a unit still had when its maintenance began."""

from gare.solver.costs.term import Term
from gare.solver.data.constants import SERVICE_D, SERVICE_T
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.problem import Problem


class MaintenanceCost(Term):
    """`amount` and `price` are those of the km."""

    def __init__(self, problem: Problem) -> None:
        Term.__init__(self, "maintenance", float(problem.instance.parameters.km_left_cost))
        self.seconds = 0
        self.second_price = float(problem.instance.parameters.seconds_left_cost)

    def count(self, itinerary: Itinerary, times: int) -> None:
        if itinerary.services & SERVICE_D:
            self.amount += times * itinerary.condition.dbm
        if itinerary.services & SERVICE_T:
            self.seconds += times * itinerary.condition.tbm

    def add_to(self, total: float) -> float:
        return total + self.amount * self.price + self.seconds * self.second_price

    def of_services(self, services: int, dbm: int, tbm: int, slot_price: float) -> float:
        """What a unit in this condition throws away by these services, and a price for the slot that each takes."""
        cost = slot_price + self.price * dbm if services & SERVICE_D else 0.0
        return cost + slot_price + self.second_price * tbm if services & SERVICE_T else cost
