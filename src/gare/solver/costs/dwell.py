"""dwellCost, for each second by which a call's stay on its platform is longer or shorter than the ideal one.

By O4 a longer stay may be free.
"""

from gare.solver.costs.term import Term
from gare.solver.data.constants import IMPOSSIBLE, SERVICE_D, SERVICE_T
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.problem import Problem
from gare.solver.data.traffic import Call, DepartureCall, Stock, Unit

TYPICAL_DWELL = 200  # seconds off the ideal


class DwellCost(Term):
    def __init__(self, problem: Problem) -> None:
        Term.__init__(self, "dwell", float(problem.instance.parameters.dwell_cost))
        self.long_stays_pay = not problem.instance.parameters.free_standing
        self.shortest_shunt = problem.shortest_shunt

    def amount_of(self, itinerary: Itinerary) -> int:
        """A stay in which the train both arrives and departs has the sum of the two ideals."""
        first, last, unit, departure = itinerary.first, itinerary.last, itinerary.unit, itinerary.departure
        off = first.exit - first.enter - unit.ideal_dwell if unit.start is None else 0
        if departure is None:
            return self._paid(off)
        if first is last and unit.start is None:
            return self._paid(off - departure.ideal_dwell)
        return self._paid(off) + self._paid(last.exit - last.enter - departure.ideal_dwell)

    def _paid(self, seconds: int) -> int:
        """Of those by which a stay is longer than the ideal one, or shorter if they are negative."""
        return -seconds if seconds < 0 else seconds * self.long_stays_pay

    def of_call(self, itinerary: Itinerary, call: Call) -> float:
        """The part that one of its two calls pays. That of a stay which both share is neither's."""
        stay = itinerary.stay_at(call)
        is_shared = itinerary.first is itinerary.last
        return 0.0 if is_shared else self.price * self._paid(stay.exit - stay.enter - call.ideal_dwell)

    def typical(self) -> float:
        """Of a poor dwell."""
        return TYPICAL_DWELL * self.price

    def rate(self, trains: int) -> float:
        """For the router, which gives it to the two functions below: of a second too few."""
        return trains * self.price

    def long_rate(self, trains: int) -> float:
        """Of a second too many."""
        return trains * self.price * self.long_stays_pay

    def in_place(self, unit: Unit, departure: DepartureCall) -> float:
        """Of a pair that would stay on one platform, or IMPOSSIBLE."""
        return self._in_place(unit, departure) if unit.start is None else IMPOSSIBLE

    def of_pair(self, unit: Unit, departure: DepartureCall, stock: Stock, services: int, shunt_price: float) -> float:
        """On one platform or, at `shunt_price` more, by a parking: whichever looks cheaper. It may be IMPOSSIBLE."""
        gap = departure.time - unit.time
        work = stock.service_time(services & SERVICE_D) + stock.service_time(services & SERVICE_T)
        if unit.start is not None:
            return shunt_price if gap >= work else IMPOSSIBLE
        cost = IMPOSSIBLE
        if gap >= self.shortest_shunt + work:
            spare = gap - unit.ideal_dwell - departure.ideal_dwell
            cost = shunt_price + self.price * max(0, self.shortest_shunt + work - spare)
        return cost if services else min(cost, self._in_place(unit, departure))

    def _in_place(self, unit: Unit, departure: DepartureCall) -> float:
        gap = departure.time - unit.time
        if gap - unit.max_hold > max(unit.max_dwell, departure.max_dwell) and unit.caught_in < 0:
            return IMPOSSIBLE
        return self.price * self._paid(gap - unit.ideal_dwell - departure.ideal_dwell)


def cost_off_ideal(rate: float, long_rate: float, seconds: int) -> float:
    """Of a stay that is so many seconds longer than the ideal one, or shorter if they are negative."""
    return rate * -seconds if seconds < 0 else long_rate * seconds


def seconds_within(rate: float, budget: float) -> float:
    """How far from the ideal stay a budget reaches."""
    return budget / rate
