"""What a term of the objective is."""

from gare.solver.data.itinerary import Itinerary
from gare.solver.data.traffic import DepartureCall, Unit


class Term:
    """An amount, counted in whole numbers so that the running cost never drifts, times a price."""

    def __init__(self, name: str, price: float) -> None:
        self.name = name  # as the checker has it
        self.price = price
        self.amount = 0

    def amount_of(self, itinerary: Itinerary) -> int:
        """What one itinerary adds."""
        return 0

    def cost_of(self, itinerary: Itinerary) -> float:
        return self.amount_of(itinerary) * self.price

    def count(self, itinerary: Itinerary, times: int) -> None:
        """It has just been entered in the ledger (1), or taken out (-1)."""
        self.amount += times * self.amount_of(itinerary)

    def add_to(self, total: float) -> float:
        return total + self.amount * self.price

    # The search weighs the challenge's six terms by name. It knows any further one by these two estimates alone.

    def estimate(self, unit: Unit, departure: DepartureCall | None) -> float:
        """What this pair is likely to add, before it is routed, or IMPOSSIBLE. With no departure, the train stays."""
        return 0.0

    def stake(self, unit: Unit) -> float:
        """The most that the term can fall by giving this unit an itinerary."""
        return 0.0
