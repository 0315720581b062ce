"""reuseCost, for each reuse that is not met."""

from gare.solver.costs.term import Term
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.problem import Problem
from gare.solver.data.traffic import DepartureCall, Unit


class ReuseCost(Term):
    def __init__(self, problem: Problem) -> None:
        Term.__init__(self, "reuse", float(problem.instance.parameters.reuse_cost))
        self.amount = len(problem.instance.reuses)

    def amount_of(self, itinerary: Itinerary) -> int:
        return -_reuses_met(itinerary.unit, itinerary.departure)

    def estimate(self, unit: Unit, departure: DepartureCall | None) -> float:
        return -_reuses_met(unit, departure) * self.price

    def forgone(self, unit: Unit, departure: DepartureCall | None) -> float:
        """About what is lost by a pair whose calls are each meant for another."""
        wanted = len(unit.reuses) + (0 if departure is None else len(departure.reuses))
        return self.price * (wanted - 2 * _reuses_met(unit, departure)) / 2

    def at_stake(self, departure: DepartureCall) -> float:
        """The most that giving it a train can save."""
        return len(departure.reuses) * self.price


def _reuses_met(unit: Unit, departure: DepartureCall | None) -> int:
    met = 0
    for wanted in unit.reuses:
        met += wanted is departure
    return met
