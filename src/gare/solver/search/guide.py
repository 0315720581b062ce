"""What steers the search besides the objective: the temperature, prices on what is scarce, and bounties.

A price makes a step that spares a maintenance slot or a track group count as a gain. A bounty grows on a call for
as long as it is uncovered, until it is worth evicting calls that are easier to place. Both are gone before the end.
"""

from __future__ import annotations

from math import log
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gare.solver.occupancy.route import Route
    from gare.solver.occupancy.schedule import Schedule
    from gare.solver.settings import Settings
    from gare.solver.traffic import Call

TYPICAL_DWELL = 200  # seconds off the ideal


class Guide:
    def __init__(self, schedule: Schedule, settings: Settings) -> None:
        self.schedule = schedule
        self.rules = rules = schedule.rules
        self.settings = settings
        # The run must begin hot even for the small costs, and end cold even for them. One that is dearer
        # than a lost train and its departure is never paid.
        costs = [rules.platform_cost, rules.junction_cost, rules.disjunction_cost, rules.reuse_cost]
        costs.append(TYPICAL_DWELL * rules.dwell_cost)
        small = max([cost for cost in costs if cost <= 2 * rules.uncovered_cost] + [0.0]) or rules.uncovered_cost
        self.hottest = settings.first_temperature * max(rules.uncovered_cost, 2 * small)
        self.coldest = settings.last_temperature * min(rules.uncovered_cost, 10 * small)
        self.cool(0.0)

    def cool(self, progress: float) -> None:
        """Move to a point of the run, from 0 to 1."""
        settings, scale = self.settings, self.rules.uncovered_cost
        warmth = self.hottest * (self.coldest / self.hottest) ** progress if self.hottest else 0.0
        prices = scale * self._fading(settings.prices_end - progress)
        self.temperature = warmth if prices else 0.0
        self.noise = scale * settings.noise + warmth / 2
        self.shunt_price = prices * settings.shunt_price + warmth
        self.slot_price = prices * settings.slot_price
        self.move_price = prices * settings.move_price
        self.bounty_limit = scale * settings.bounty_limit * self._fading(settings.bounties_end - progress)

    def _fading(self, left: float) -> float:
        return max(0.0, min(1.0, left / self.settings.fade))

    def cost(self) -> float:
        """The guided cost. Bounties count only as they change hands within a step."""
        schedule = self.schedule
        prices = self.slot_price * schedule.tally.maintenances + self.move_price * schedule.headways.booked
        return schedule.cost() + prices - schedule.earned

    def limit(self) -> float:
        """The guided cost that the next step must stay under: Metropolis's rule, with the dice thrown first."""
        return self.cost() - self.temperature * log(self.schedule.rng.uniform()) + 1e-6

    def cost_of(self, route: Route) -> float:
        """About what a route adds to the guided cost."""
        rules = self.rules
        cost = route.dwell * rules.dwell_cost + route.off_platform * rules.platform_cost + route.moves * self.move_price
        return cost + self.slot_price + route.condition.dbm * rules.km_left_cost if route.services else cost

    def bounty(self, call: Call) -> float:
        return self.schedule.bounties[call.index]

    def review(self, call: Call) -> None:
        """Raise the bounty on a call that is uncovered, and lower that on one that is not."""
        if self.schedule.route_of(call) is None:
            bounty = self.bounty(call) + self.settings.bounty_rise * self.rules.uncovered_cost
        else:
            bounty = self.bounty(call) * self.settings.bounty_decay
        self.schedule.bounties[call.index] = min(bounty, self.bounty_limit)
