"""What a rule is."""

from gare.solver.data.itinerary import Itinerary
from gare.solver.ledger.ledger import Ledger


class Rule:
    """A rule is asked twice about an itinerary. Most need only one of the two questions."""

    def __init__(self) -> None:
        self.reads_paths = False  # if so, no booked move may be given another path without asking it again

    def allows(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        """Before it is booked. The rules earlier in the list have allowed it."""
        return True

    def allows_booked(self, itinerary: Itinerary, ledger: Ledger) -> bool:
        """Once it is in the ledger on trial, with its paths, its convoys and its slots."""
        return True

    def services_held(self, itinerary: Itinerary) -> int:
        """The maintenance that a booked train must keep, even if it no longer needs it."""
        return 0
