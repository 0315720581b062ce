"""Annealing on exact times, with no order among trains: it finds the overtakings and meets that no order has.

The one move puts a train right against another, at either end of a range that their conflict forbids, and takes out
the trains in its way. Shifting a train and changing its route are the cases where it takes out its own former self.
"""

import random
from array import array
from collections.abc import Sequence
from itertools import accumulate

from gare.runtime.deadline import Deadline
from gare.runtime.rng import Rng
from gare.saturation.solver.anneal import logistic_noise
from gare.saturation.solver.settings import SETTINGS
from gare.saturation.solver.traffic import UNIT, JunctionTraffic, TimedRoute


def jostle(
    traffic: JunctionTraffic, runs: Sequence[TimedRoute], seed: int, deadline: Deadline, enough: float
) -> list[TimedRoute]:
    """The best timetable of one cooling from these trains, which lasts until the deadline."""
    if len(traffic.routes) * traffic.period > SETTINGS.max_jostle_cells:
        return []
    jostler = Jostler(traffic, runs, seed)
    scale = float(traffic.value(runs)) / len(runs) if runs else max(traffic.weight)
    hot, cold = random.Random(seed).uniform(*SETTINGS.jostle_hot), SETTINGS.jostle_cold
    while jostler.best_value < enough and (left := deadline.remaining()):
        temperature = scale * (cold + (hot - cold) * left / deadline.seconds)
        jostler.move(SETTINGS.moves_between_clock_reads, temperature, scale / UNIT)
        deadline.spend(SETTINGS.moves_between_clock_reads * SETTINGS.seconds_a_move)
    return jostler.best()


class Jostler:
    """`blocked[route * (period + 1) + start]` is the weight of the trains in the way of that start.

    The forbidden ranges of route r are numbered from `first[r]`, and those with route q from `pair_first[r, q]`.
    """

    def __init__(self, traffic: JunctionTraffic, runs: Sequence[TimedRoute], seed: int) -> None:
        self.rng = Rng(seed)
        self.noise = logistic_noise()
        self.period, self.routes = traffic.period, len(traffic.routes)
        self.weight = array("i", traffic.weight)
        self.line_of = array("i", traffic.line_of)
        self.category_of = array("i", traffic.category_of)
        self.capacity = array("i", traffic.capacity)
        self.min_share = array("i", traffic.min_share)
        self.carried = array("i", [0]) * len(traffic.capacity)
        self.counted = array("i", [0]) * len(traffic.min_share)
        pairs = [(q, row.get(q, [])) for row in traffic.forbidden for q in range(self.routes)]
        offsets = [0, *accumulate([len(ranges) for _, ranges in pairs])]
        self.pair_first = array("i", offsets)
        self.first = array("i", offsets[:: self.routes])
        self.other = array("i", [q for q, ranges in pairs for _ in ranges])
        self.low = array("i", [low for _, ranges in pairs for low, _ in ranges])
        self.high = array("i", [high for _, ranges in pairs for _, high in ranges])
        self.blocked = array("q", [0]) * (self.routes * (self.period + 1))
        most = sum(traffic.capacity)
        self.route, self.start, self.best_route, self.best_start, self.victim = [
            array("i", [0]) * (most + 1) for _ in range(5)
        ]
        self.size = self.victims = self.best_size = self.value = self.best_value = 0
        for start, route in runs:
            if not (0 <= route < self.routes and 0 <= start <= self.period and self.size < most):
                raise IndexError("not a timetable of this junction")
            self._count(route, 1)
            self._add(route, start)
        self.lack = self._lack()
        self._keep_if_best()

    def best(self) -> list[TimedRoute]:
        return [TimedRoute(self.best_start[train], self.best_route[train]) for train in range(self.best_size)]

    def move(self, attempts: int, temperature: float, penalty: float) -> None:
        """Try so many moves. Each thousandth of a train that the least shares miss costs `penalty`."""
        for _ in range(attempts):
            train = self.rng.below(self.size + 1)
            if train == self.size:  # against an end of the period
                q, t = self.rng.below(self.routes), self.rng.below(2) * self.period
            else:
                r = self.route[train]
                k = self.first[r] + self.rng.below(self.first[r + 1] - self.first[r])
                q = self.other[k]
                t = self.start[train] + (self.high[k] + 1 if self.rng.bits() & 1 else self.low[k] - 1)
                if not 0 <= t <= self.period:
                    continue
            change = self.weight[q] - self.blocked[q * (self.period + 1) + t]
            threshold = temperature * self.noise[self.rng.below(len(self.noise))]
            if change + penalty * self.lack <= threshold:
                continue
            self._find_victims(q, t)
            self._count_exchange(q, 1)
            over_capacity = self.carried[self.line_of[q]] > self.capacity[self.line_of[q]]
            if over_capacity or change + penalty * (self.lack - self._lack()) <= threshold:
                self._count_exchange(q, -1)
                continue
            for i in range(self.victims - 1, -1, -1):
                self._remove(self.victim[i])
            self._add(q, t)
            self.lack = self._lack()
            self._keep_if_best()

    def _find_victims(self, q: int, t: int) -> None:
        self.victims = 0
        for train in range(self.size):
            pair, gap = q * self.routes + self.route[train], self.start[train] - t
            for k in range(self.pair_first[pair], self.pair_first[pair + 1]):
                if self.low[k] <= gap <= self.high[k]:
                    self.victim[self.victims] = train
                    self.victims += 1

    def _count_exchange(self, q: int, sign: int) -> None:
        self._count(q, sign)
        for i in range(self.victims):
            self._count(self.route[self.victim[i]], -sign)

    def _count(self, r: int, change: int) -> None:
        self.carried[self.line_of[r]] += change
        self.counted[self.category_of[r]] += change

    def _lack(self) -> int:
        total = lack = 0
        for c in range(len(self.counted)):
            total += self.counted[c]
        for c in range(len(self.counted)):
            lack += max(0, self.min_share[c] * total - 1000 * self.counted[c])
        return lack

    def _add(self, r: int, t: int) -> None:
        self.route[self.size], self.start[self.size] = r, t
        self.size += 1
        self._spread(r, t, self.weight[r])

    def _remove(self, train: int) -> None:
        self._spread(self.route[train], self.start[train], -self.weight[self.route[train]])
        self.size -= 1
        self.route[train], self.start[train] = self.route[self.size], self.start[self.size]

    def _spread(self, r: int, t: int, change: int) -> None:
        self.value += change
        for k in range(self.first[r], self.first[r + 1]):
            row = self.other[k] * (self.period + 1)
            for cell in range(row + max(0, t + self.low[k]), row + min(self.period, t + self.high[k]) + 1):
                self.blocked[cell] += change

    def _keep_if_best(self) -> None:
        if self.lack == 0 and self.value > self.best_value:
            self.best_value, self.best_size = self.value, self.size
            for train in range(self.size):
                self.best_route[train], self.best_start[train] = self.route[train], self.start[train]
