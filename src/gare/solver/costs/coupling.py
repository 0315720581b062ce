"""junCost and disjCost, for each junction and disjunction."""

from gare.solver.costs.term import Term
from gare.solver.data.itinerary import Move
from gare.solver.data.problem import Problem
from gare.solver.data.traffic import DepartureCall, Unit
from gare.solver.ledger.convoys import goes_through
from gare.solver.ledger.ledger import Ledger


class CouplingCost(Term):
    """They belong to no single itinerary, so the ledger counts them, move by move. `price` is that of a junction."""

    def __init__(self, problem: Problem, ledger: Ledger) -> None:
        Term.__init__(self, "coupling", float(problem.instance.parameters.junction_cost))
        self.disjunction_price = float(problem.instance.parameters.disjunction_cost)
        self.ledger = ledger

    def add_to(self, total: float) -> float:
        convoys = self.ledger.convoys
        return total + convoys.junctions * self.price + convoys.disjunctions * self.disjunction_price

    def of_seam(self, sign: int) -> float:
        """Of parting from the convoy that a train came in with (sign 1), or of joining the one that it leaves with."""
        return self.disjunction_price if sign > 0 else self.price

    def of_stay(self, in_move: Move | None, out_move: Move | None, service: int) -> float:
        """About what a train would add that took these two moves, and had this service between."""
        if goes_through(in_move, out_move, service):
            return 0.0
        cost = self.disjunction_price if in_move is not None and in_move.after else 0.0
        return cost + self.price if out_move is not None and out_move.before else cost

    def of_pair(self, unit: Unit, departure: DepartureCall, as_convoy: bool) -> float:
        """Nothing if its neighbour in the arrival is its neighbour in the departure, or `as_convoy` is to be."""
        for mate in unit.mates:
            for other in departure.mates:
                same_side = (mate.position < unit.position) == (other.position < departure.position)
                if same_side and (as_convoy or self.ledger.itinerary_of(mate) is self.ledger.itinerary_of(other)):
                    return 0.0
        return (self.disjunction_price if unit.mates else 0.0) + (self.price if departure.mates else 0.0)
