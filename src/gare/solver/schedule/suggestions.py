"""The pairs and the maintenance that the search is steered towards, and how far a plan is from them."""

from gare.solver.data.itinerary import Itinerary
from gare.solver.data.traffic import Call, DepartureCall, Unit

Pair = tuple[int, int, int]  # a unit, a departure, and the services between
RoundResult = tuple[
    set[int], list[Pair]
]  # of a round of the assignment model: the units that it weighed, and their pairs


class Suggestions:
    def __init__(self, calls: list[Call]) -> None:
        self.calls = calls
        self.ignored = 0  # itineraries that serve a departure otherwise than is suggested
        self.replace([], [])

    def replace(self, pairs: list[Pair], itineraries: list[Itinerary]) -> None:
        """`itineraries` are the plan's."""
        self.pairs = pairs
        self.partners: list[Call | None] = [None] * len(self.calls)
        self.services = bytearray(len(self.calls))  # by unit
        for unit, departure, services in pairs:
            self.partners[unit], self.partners[departure] = self.calls[departure], self.calls[unit]
            self.services[unit] = services
        self.ignored = 0
        for itinerary in itineraries:
            self.count(itinerary, 1)

    def renew(self, result: RoundResult, itineraries: list[Itinerary]) -> None:
        """The other units keep their suggestions, unless this round wants their departures."""
        units, pairs = result
        wanted = {pair[1] for pair in pairs}
        self.replace(
            [pair for pair in self.pairs if pair[0] not in units and pair[1] not in wanted] + pairs, itineraries
        )

    def partner(self, call: Call) -> Call | None:
        return self.partners[call.index]

    def allows(self, unit: Unit, departure: DepartureCall | None, services: int) -> bool:
        suggested = None if departure is None else self.partner(departure)
        return suggested is None or (suggested is unit and self.services[unit.index] == services)

    def count(self, itinerary: Itinerary, times: int) -> None:
        if not self.allows(itinerary.unit, itinerary.departure, itinerary.services):
            self.ignored += times
