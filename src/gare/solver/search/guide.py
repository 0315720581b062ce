"""What steers the search besides the objective: the temperature, prices on what is scarce, and the drift.

A *price* makes a step that spares a maintenance slot or a track group count as a gain. The *drift* rewards a departure
for taking the train of a later one. That changes no cost, but it carries the lack of a train towards the horizon's end,
where the units stand that no departure has needed. Both are gone before the run ends.
"""

from __future__ import annotations

from math import exp, log
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gare.solver.occupancy.schedule import Schedule
    from gare.solver.settings import GuideSettings

TYPICAL_DWELL = 200  # seconds off the ideal
LONGEST_BID = 0.01  # of the run


class Guide:
    def __init__(self, schedule: Schedule, settings: GuideSettings) -> None:
        self.schedule = schedule
        self.rules = rules = schedule.rules
        self.settings = settings
        # The run must begin hot even for the small costs, and end cold even for them. One that is dearer
        # than a lost train and its departure is never paid.
        costs = [rules.platform_cost, rules.junction_cost, rules.disjunction_cost, rules.reuse_cost]
        costs.append(TYPICAL_DWELL * rules.dwell_cost)
        small = max([cost for cost in costs if cost <= 2 * rules.uncovered_cost] + [0.0]) or rules.uncovered_cost
        self.small_cost = min(small, rules.uncovered_cost / 10)
        self.hottest = settings.first_temperature * max(rules.uncovered_cost, 2 * small)
        self.coldest = settings.last_temperature * 10 * self.small_cost
        self.progress = 0.0
        self.scarcity = 1.0  # the factor on the price of a slot
        self.cool(0.0)

    def cool(self, progress: float) -> None:
        """Move to a point of the run, from 0 to 1."""
        settings, scale = self.settings, self.rules.uncovered_cost
        self._bid(min(progress - self.progress, LONGEST_BID))
        self.progress = progress
        warmth = self.hottest * (self.coldest / self.hottest) ** progress if self.hottest else 0.0
        warmth *= max(0.0, min(1.0, (settings.prices_end - progress) / settings.quench))
        prices = scale * self._fading(settings.prices_end - progress)
        self.temperature = warmth
        self.noise = scale * settings.noise + warmth / 2
        self.shunt_price = prices * settings.shunt_price + warmth
        self.slot_price = prices * settings.slot_price * self.scarcity
        self.move_price = prices * settings.move_price
        growth = exp(settings.advice_growth * log(self.scarcity))  # a power: compiled, `**` would be complex
        self.advice_price = prices * settings.advice_price * growth
        self.drift = scale * settings.drift * self._fading(settings.drift_end - progress)

    def _bid(self, elapsed: float) -> None:
        """The price of a slot seeks the level at which some days have one to spare: that is what a slot is worth."""
        settings = self.settings
        full = self.schedule.slots.count(0)
        self.scarcity *= 1 + settings.bidding * max(0.0, elapsed) * (full / self.rules.days - settings.full_days)
        self.scarcity = max(1.0, min(self.scarcity, settings.dearest_slot))

    def _fading(self, left: float) -> float:
        return max(0.0, min(1.0, left / self.settings.fade))

    def cost(self) -> float:
        """The *guided cost*: the objective and the prices."""
        schedule = self.schedule
        prices = self.slot_price * schedule.tally.maintenances + self.move_price * schedule.headways.moves
        return schedule.cost() + prices + self.advice_price * schedule.advice.ignored

    def running_cost(self) -> float:
        """The part of it that the covered calls pay."""
        tally = self.schedule.tally
        cost = self.cost() - tally.surcharge
        return cost - tally.uncovered * self.rules.uncovered_cost - tally.unmet_reuses * self.rules.reuse_cost

    def limit(self) -> float:
        """The guided cost that the next step must stay under: Metropolis's rule, with the dice thrown first."""
        return self.cost() - self.temperature * log(self.schedule.rng.uniform()) + 1e-6

    def drift_bonus(self, delay: int) -> float:
        """For covering a departure at the expense of one `delay` seconds later."""
        return self.drift * max(-1.0, min(1.0, delay / self.settings.drift_time))
