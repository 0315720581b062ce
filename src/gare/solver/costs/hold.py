"""holdCost, for each second by which a service runs after its time (O3)."""

from gare.solver.costs.term import Term
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.problem import Problem
from gare.solver.data.traffic import Call, DepartureCall, Unit
from gare.solver.ledger.ledger import Ledger

TYPICAL_HOLD = 120  # seconds


class HoldCost(Term):
    def __init__(self, problem: Problem, ledger: Ledger) -> None:
        Term.__init__(self, "hold", float(problem.instance.parameters.hold_cost))
        self.ledger = ledger

    def amount_of(self, itinerary: Itinerary) -> int:
        unit, departure = itinerary.unit, itinerary.departure
        seconds = itinerary.hold_at(unit) if self.ledger.is_alone(unit) else 0
        if departure is not None and self.ledger.is_alone(departure):
            seconds += itinerary.hold_at(departure)
        return seconds

    def estimate(self, unit: Unit, departure: DepartureCall | None) -> float:
        """A departure waits for a unit that comes too late to turn round."""
        return 0.0 if departure is None else self.price * max(0, unit.time + unit.least_turn - departure.time)

    def of_call(self, itinerary: Itinerary, call: Call) -> float:
        return self.price * itinerary.hold_at(call)

    def rate(self, call: Call) -> float:
        """For the router: of each second. A unit that rides with its host pays nothing."""
        return self.price if self.ledger.is_alone(call) else 0.0

    def typical(self) -> float:
        return self.price * min(TYPICAL_HOLD, self.ledger.parameters.max_hold)
