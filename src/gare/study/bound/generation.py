"""Column generation: the master's prices find new chains, and those improve the prices. Any round proves a bound."""

from contextlib import suppress
from itertools import count
from random import Random

from gare.runtime.deadline import Deadline
from gare.study.bound.chains import OutOfTime
from gare.study.bound.matching import Matching
from gare.study.bound.program import Master, Vector

STEPS = 150  # of the master, in a round
STRIDE = 0.02  # of its prices, as a share of the highest cost
COLUMNS_A_ROW = 2  # that it keeps
FIRST_TOLL = 0.03  # as a share of the highest cost
TOLL_DECAY = 0.99  # in each round
LATEST_WEIGHT = 0.15  # of a round's prices in their mean
PROOF_EVERY = 4  # rounds
CLOSE_ENOUGH = 1e-6


class Generation:
    """A unit's chain may have dozens of links, and a small error in the price of each makes it look far too good.

    So each link pays a *toll* beyond its price. That keeps the new chains short and varied, and it strengthens the
    bound, since a toll costs that once, while an error counts for every origin that can reach it.
    """

    def __init__(self, matching: Matching, deadline: Deadline) -> None:
        self.matching, self.deadline = matching, deadline
        self.master = Master(matching.program)
        self.scale = max(map(abs, matching.program.costs), default=0.0) or 1.0
        self.best = 0.0

    def run(self) -> float:
        """The best bound, once the master has nothing more to gain or the time is up."""
        master, random = self.master, Random(0)
        mean, toll = master.prices, FIRST_TOLL * self.scale
        with suppress(OutOfTime):
            for number in count():
                master.improve(STEPS, STRIDE * self.scale)
                mean = mean + (master.prices - mean) * max(LATEST_WEIGHT, 4 / (number + 4))
                self._price(master.prices, FIRST_TOLL * self.scale * TOLL_DECAY**number * random.random())
                if number % PROOF_EVERY == PROOF_EVERY - 1:
                    toll = self._prove(mean, toll)
                    if self._is_solved():
                        self._price(master.prices.round(1), 0)  # exact prices are often round
                        break
        return self.best

    def _prove(self, prices: Vector, toll: float) -> float:
        """Prove a bound. Returns the toll for the next one: it is best when it costs about what the errors do."""
        errors = -self._price(prices, toll)
        return toll * (1.5 if errors > toll * len(self.matching.links) / 2 else 0.6)

    def _price(self, prices: Vector, toll: float) -> float:
        prices = prices.copy()
        prices[self.matching.links] += toll
        gain, columns = self.matching.cheapest_chains(prices, self.deadline)
        self.best = max(self.best, self.master.bound_at(prices) + gain)
        self.master.add(columns, int(COLUMNS_A_ROW * len(prices)))
        return gain

    def _is_solved(self) -> bool:
        gap = abs(self.master.cost() - self.best) + self.scale * self.master.shortfall()
        return gap <= CLOSE_ENOUGH * max(self.scale, self.best)
