"""What steers the search besides the objective: the temperature, prices on what is scarce, and the drift.

A *price* makes a step that spares a maintenance slot or a track group count as a gain. The *drift* rewards a departure
for taking the train of a later one. That changes no cost, but it carries the lack of a train towards the horizon's end,
where the units stand that no departure has needed. Both are gone before the run ends.
"""

from math import exp, log

from gare.solver.schedule.schedule import Schedule
from gare.solver.settings import GuideSettings, OperatingSettings

LONGEST_BID = 0.01  # of the run


class Guide:
    def __init__(self, schedule: Schedule, settings: GuideSettings, operating: OperatingSettings) -> None:
        self.schedule = schedule
        self.ledger = schedule.ledger
        self.objective = schedule.objective
        self.settings = settings
        self.scale = self.objective.uncovered.price  # most settings are shares of it
        # The run must begin hot even for the small costs, and end cold even for them.
        small = self.objective.small_cost()
        self.small_cost = min(small, self.scale / 10)
        self.hottest = settings.first_temperature * max(self.scale, 2 * small)
        if schedule.parameters.max_hold:  # a blocked call can wait, so less has to be torn up to let it in
            self.hottest /= 2
        self.coldest = settings.last_temperature * 10 * self.small_cost
        self.unit_price = self.scale  # that the prices are shares of
        if schedule.parameters.by_service:
            self.unit_price = 10 * self.small_cost
            self.hottest = operating.hottest * self.small_cost
            self.coldest = operating.coldest * self.small_cost
        self.progress = 0.0
        self.fading_from = settings.prices_end - settings.fade  # the point of the run at which the prices begin to go
        self.usual_slot_price = self.unit_price * settings.slot_price
        self.scarcity = 1.0  # the factor on it
        self.cool(0.0)

    def cool(self, progress: float) -> None:
        """Move to a point of the run, from 0 to 1. Before 0 it is hotter still."""
        self._bid(min(progress - self.progress, LONGEST_BID))
        self.progress = progress
        self._steer(progress)

    def reheat(self, progress: float) -> None:
        """Go back to an earlier point for a while. The suggestions are out of date by then."""
        self._steer(progress)
        self.suggestion_price = 0.0

    def _steer(self, progress: float) -> None:
        settings, scale = self.settings, self.unit_price
        warmth = self.hottest * (self.coldest / self.hottest) ** progress if self.hottest else 0.0
        warmth *= self._fading(settings.prices_end - progress)
        prices = scale * self._fading(settings.prices_end - progress)
        self.temperature = warmth
        # A broken turnaround is an easy way to run one more train, and a hard one to come back from.
        self.keeps_turnarounds = self.schedule.parameters.by_service and 0 <= progress < self.fading_from
        self.noise = warmth / 2  # on the estimates
        self.shunt_price = prices * settings.shunt_price + warmth
        self.slot_price = prices * settings.slot_price * self.scarcity
        self.crossing_price = prices * settings.crossing_price
        # Suggestions that are only half followed waste slots. Compiled, `**` would give a complex number.
        self.suggestion_price = (
            prices * settings.suggestion_price * exp(settings.suggestion_growth * log(self.scarcity))
        )
        self.drift = scale * settings.drift * self._fading(self.fading_from - progress)

    def _bid(self, elapsed: float) -> None:
        """The price of a slot seeks the level at which half the days have one to spare: that is its worth."""
        settings = self.settings
        full = self.ledger.slots.count(0)
        self.scarcity *= 1 + settings.bidding * max(0.0, elapsed) * (full / len(self.ledger.slots) - 0.5)
        self.scarcity = max(1.0, self.scarcity)
        if self.scarcity * settings.slot_price > 2:  # no slot is worth more than a train and its departure
            self.scarcity = 2 / settings.slot_price

    def _fading(self, left: float) -> float:
        return max(0.0, min(1.0, left / self.settings.fade))

    def cost(self) -> float:
        """The *guided cost*: the objective and the prices."""
        prices = self.slot_price * self.ledger.maintenances + self.crossing_price * self.ledger.conflicts.crossings
        return self.objective.cost() + prices + self.suggestion_price * self.schedule.suggestions.ignored

    def limit(self) -> float:
        """The guided cost that the next step must stay under: Metropolis's rule, with the dice thrown first."""
        return self.cost() - self.temperature * log(self.schedule.rng.uniform()) + 1e-6

    def drift_bonus(self, delay: int) -> float:
        """For covering a departure at the expense of one `delay` seconds later."""
        return self.drift * max(-1.0, min(1.0, delay / self.settings.drift_time))
