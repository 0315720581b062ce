"""dwellCost, for each second by which a call's stay on its platform is longer or shorter than the ideal one."""

from gare.solver.costs.term import Term
from gare.solver.data.constants import IMPOSSIBLE, SERVICE_D, SERVICE_T
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.problem import Problem
from gare.solver.data.traffic import Call, DepartureCall, Stock, Unit

TYPICAL_DWELL = 200  # seconds off the ideal


class DwellCost(Term):
    def __init__(self, problem: Problem) -> None:
        Term.__init__(self, "dwell", float(problem.instance.parameters.dwell_cost))
        self.shortest_shunt = problem.shortest_shunt

    def amount_of(self, itinerary: Itinerary) -> int:
        """A stay in which the train both arrives and departs has the sum of the two ideals."""
        first, last, unit, departure = itinerary.first, itinerary.last, itinerary.unit, itinerary.departure
        off = first.exit - first.enter - unit.ideal_dwell if unit.start is None else 0
        if departure is None:
            return abs(off)
        if first is last and unit.start is None:
            return abs(off - departure.ideal_dwell)
        return abs(off) + abs(last.exit - last.enter - departure.ideal_dwell)

    def of_call(self, itinerary: Itinerary, call: Call) -> float:
        """The part that one of its two calls pays. That of a stay which both share is neither's."""
        stay = itinerary.stay_at(call)
        is_shared = itinerary.first is itinerary.last
        return 0.0 if is_shared else cost_off_ideal(self.price, stay.exit - stay.enter - call.ideal_dwell)

    def typical(self) -> float:
        """Of a poor dwell."""
        return TYPICAL_DWELL * self.price

    def rate(self, trains: int) -> float:
        """For the router, which gives it to the two functions below."""
        return trains * self.price

    def in_place(self, unit: Unit, departure: DepartureCall) -> float:
        """Of a pair that would stay on one platform, or IMPOSSIBLE."""
        return _in_place(self.price, unit, departure) if unit.start is None else IMPOSSIBLE

    def of_pair(self, unit: Unit, departure: DepartureCall, stock: Stock, services: int, shunt_price: float) -> float:
        """On one platform or, at `shunt_price` more, by a parking: whichever looks cheaper. It may be IMPOSSIBLE."""
        gap = departure.time - unit.time
        work = stock.service_time(services & SERVICE_D) + stock.service_time(services & SERVICE_T)
        if unit.start is not None:
            return shunt_price if gap >= work else IMPOSSIBLE
        cost = IMPOSSIBLE
        if gap >= self.shortest_shunt + work:
            spare = gap - unit.ideal_dwell - departure.ideal_dwell
            cost = shunt_price + cost_off_ideal(self.price, min(0, spare - self.shortest_shunt - work))
        return cost if services else min(cost, _in_place(self.price, unit, departure))


def _in_place(price: float, unit: Unit, departure: DepartureCall) -> float:
    gap = departure.time - unit.time
    if gap > max(unit.max_dwell, departure.max_dwell):
        return IMPOSSIBLE
    return cost_off_ideal(price, gap - unit.ideal_dwell - departure.ideal_dwell)


def cost_off_ideal(rate: float, seconds: int) -> float:
    """Of a stay that is so many seconds longer than the ideal one, or shorter if they are negative."""
    return rate * abs(seconds)


def seconds_within(rate: float, budget: float) -> float:
    """How far from the ideal stay a budget reaches."""
    return budget / rate
