"""The sum of the terms."""

from gare.solver.costs.coupling import CouplingCost
from gare.solver.costs.dwell import DwellCost
from gare.solver.costs.hold import HoldCost
from gare.solver.costs.maintenance import MaintenanceCost
from gare.solver.costs.platform import PlatformCost
from gare.solver.costs.reuse import ReuseCost
from gare.solver.costs.shunting import ShuntingCost
from gare.solver.costs.term import Term
from gare.solver.costs.uncovered import UncoveredCost
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.problem import Problem
from gare.solver.data.traffic import Call, DepartureCall, Unit
from gare.solver.ledger.ledger import Ledger


class Objective:
    def __init__(self, problem: Problem, ledger: Ledger) -> None:
        self.uncovered = UncoveredCost(problem, ledger)
        self.maintenance = MaintenanceCost(problem)
        self.coupling = CouplingCost(problem, ledger)
        self.dwell = DwellCost(problem)
        self.platform = PlatformCost(problem, ledger)
        self.reuse = ReuseCost(problem)
        self.hold = HoldCost(problem, ledger)
        self.shunting = ShuntingCost(problem, ledger)
        self.further: list[Term] = []  # a new term is listed here
        self.further += [self.hold, self.shunting] if problem.parameters.is_operating else []
        self.terms = [self.uncovered, self.maintenance, self.coupling, self.dwell, self.platform, self.reuse]
        self.terms += self.further
        self.surcharges: list[Term] = []
        self.total, self.is_summed = 0.0, False
        self.by_service = problem.parameters.by_service

    def add_surcharge(self, term: Term) -> None:
        """A caller's own term. The search minimises it with the others, but the checker knows nothing of it."""
        for terms in (self.terms, self.further, self.surcharges):
            terms.append(term)
        self.is_summed = False

    def count(self, itinerary: Itinerary, times: int) -> None:
        self.is_summed = False
        for term in self.terms:
            term.count(itinerary, times)

    def cost(self) -> float:
        """With the surcharges."""
        if not self.is_summed:
            self.total, self.is_summed = _sum_of(self.terms), True
        return self.total

    def surcharge(self) -> float:
        return _sum_of(self.surcharges)

    def by_term(self) -> dict[str, float]:
        """As the checker will find them."""
        return {term.name: term.add_to(0.0) for term in self.terms if term not in self.surcharges}

    def local_share(self) -> float:
        """The share of the cost that dwells and platforms make."""
        paid = self.platform.add_to(self.dwell.add_to(0.0))
        return paid / self.cost() if paid > 0 else 0.0

    def small_cost(self) -> float:
        """What a wrong platform, a coupling, a missed reuse or a poor dwell costs: the dearest that is ever paid.

        One that is dearer than a lost train and its departure never is. With a planner's prices, turnarounds and
        trains are all kept as a rule, and it is platforms, holds and shunts that the search trades.
        """
        costs = [self.platform.price, self.coupling.of_seam(1), self.coupling.of_seam(-1), self.reuse.price]
        if self.by_service:
            costs = [self.platform.price, self.hold.typical(), self.shunting.price]
        costs.append(self.dwell.typical())
        return max([cost for cost in costs if cost <= 2 * self.uncovered.price] + [0.0]) or self.uncovered.price

    def on_platforms(self, itinerary: Itinerary) -> float:
        """What it pays for its dwells and its platforms."""
        return self.dwell.cost_of(itinerary) + self.platform.cost_of(itinerary)

    def on_platform(self, itinerary: Itinerary, call: Call) -> float:
        """The same for one of its two calls, with its hold."""
        if not call.approaches:  # an initial train
            return 0.0
        paid = self.dwell.of_call(itinerary, call) + self.platform.of_call(itinerary, call)
        return paid + self.hold.of_call(itinerary, call)

    def further_estimate(self, unit: Unit, departure: DepartureCall | None) -> float:
        cost = 0.0
        for term in self.further:
            cost += term.estimate(unit, departure)
        return cost

    def further_cost_of(self, itinerary: Itinerary) -> float:
        cost = 0.0
        for term in self.further:
            cost += term.cost_of(itinerary)
        return cost

    def further_stake(self, unit: Unit) -> float:
        stake = 0.0
        for term in self.further:
            stake += term.stake(unit)
        return stake


def _sum_of(terms: list[Term]) -> float:
    total = 0.0
    for term in terms:
        total = term.add_to(total)
    return total
