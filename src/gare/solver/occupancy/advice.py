"""The pairs and the maintenance that the search is steered towards, and how far a plan is from them."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gare.solver.occupancy.route import Route
    from gare.solver.traffic import Call, Departure, Unit

Pair = tuple[int, int, int]  # a unit, a departure, and the services between
Counsel = tuple[set[int], list[Pair]]  # what a round on paper ends with: the units that it weighed, and their pairs


class Advice:
    def __init__(self, calls: list[Call]) -> None:
        self.calls = calls
        self.ignored = 0  # routes that serve a departure otherwise than advised
        self.replace([], [])

    def replace(self, pairs: list[Pair], routes: list[Route]) -> None:
        """`routes` are the plan's."""
        self.pairs = pairs
        self.partners: list[Call | None] = [None] * len(self.calls)
        self.services = bytearray(len(self.calls))  # by unit
        for unit, departure, services in pairs:
            self.partners[unit], self.partners[departure] = self.calls[departure], self.calls[unit]
            self.services[unit] = services
        self.ignored = 0
        for route in routes:
            self.count(route, 1)

    def renew(self, counsel: Counsel, routes: list[Route]) -> None:
        """The other units keep their advice, unless the counsel wants their departures."""
        units, pairs = counsel
        wanted = {pair[1] for pair in pairs}
        self.replace([pair for pair in self.pairs if pair[0] not in units and pair[1] not in wanted] + pairs, routes)

    def partner(self, call: Call) -> Call | None:
        return self.partners[call.index]

    def allows(self, unit: Unit, departure: Departure | None, services: int) -> bool:
        advised = None if departure is None else self.partner(departure)
        return advised is None or (advised is unit and self.services[unit.index] == services)

    def count(self, route: Route, times: int) -> None:
        if not self.allows(route.unit, route.departure, route.services):
            self.ignored += times
