"""What a plan is charged for, counted in whole numbers so that the running cost never drifts."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import SERVICE_D, SERVICE_T

if TYPE_CHECKING:
    from fractions import Fraction

    from gare.model import Parameters
    from gare.solver.occupancy.route import Route
    from gare.solver.traffic import Rules


class Tally:
    def __init__(self, calls: int, reuses: int) -> None:
        self.uncovered = calls
        self.unmet_reuses = reuses
        self.trains = self.departures = self.maintenances = 0
        self.km_left = self.seconds_left = self.junctions = self.disjunctions = self.dwell = self.off_platform = 0
        self.surcharge = 0.0  # what a revision adds to the objective

    def count(self, route: Route, times: int) -> None:
        """Add a route (1) or take it away (-1). Coupling belongs to no single route, and is counted by run."""
        self.trains += times
        self.uncovered -= times
        if route.departure is not None:
            self.departures += times
            self.uncovered -= times
        if route.services & SERVICE_D:
            self.maintenances += times
            self.km_left += times * route.condition.dbm
        if route.services & SERVICE_T:
            self.maintenances += times
            self.seconds_left += times * route.condition.tbm
        self.dwell += times * route.dwell
        self.off_platform += times * route.off_platform
        self.unmet_reuses -= times * route.reuses

    def cost(self, rules: Rules) -> float:
        return (
            self.uncovered * rules.uncovered_cost
            + self.km_left * rules.km_left_cost
            + self.seconds_left * rules.seconds_left_cost
            + self.junctions * rules.junction_cost
            + self.disjunctions * rules.disjunction_cost
            + self.dwell * rules.dwell_cost
            + self.off_platform * rules.platform_cost
            + self.unmet_reuses * rules.reuse_cost
            + self.surcharge
        )

    def exact_costs(self, prices: Parameters) -> dict[str, Fraction]:
        return {
            "uncovered": self.uncovered * prices.uncovered_cost,
            "maintenance": self.km_left * prices.km_left_cost + self.seconds_left * prices.seconds_left_cost,
            "coupling": self.junctions * prices.junction_cost + self.disjunctions * prices.disjunction_cost,
            "dwell": self.dwell * prices.dwell_cost,
            "platform": self.off_platform * prices.platform_cost,
            "reuse": self.unmet_reuses * prices.reuse_cost,
        }
