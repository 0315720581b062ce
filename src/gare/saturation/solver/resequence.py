"""Large neighbourhood search on exact times: a stretch of the order of trains is rebuilt by beam search."""

import math
import random
from collections import Counter
from collections.abc import Sequence

from gare.runtime.deadline import Deadline
from gare.saturation.solver.beam import Beam
from gare.saturation.solver.settings import SETTINGS
from gare.saturation.solver.traffic import UNIT, JunctionTraffic, TimedRoute

Order = list[int]  # each train's route


class Resequencer:
    def __init__(self, traffic: JunctionTraffic, start: Sequence[TimedRoute], seed: int) -> None:
        self.traffic = traffic
        self.beam = Beam(traffic)
        self.random = random.Random(seed)
        self.parts = _independent_parts(traffic)
        runs = self._timed([run.route for run in sorted(start)])
        kept = set(traffic.trimmed(runs))
        self.order = [run.route for run in runs if run in kept]
        self.turns = self.random.randrange(2 * len(self.parts))

    def best(self) -> list[TimedRoute]:
        return self._timed(self.order)

    def run(self, deadline: Deadline, enough: float = math.inf) -> None:
        while self._value(self.order) < enough and not deadline.expired():
            self.take_turn(deadline)

    def take_turn(self, deadline: Deadline) -> None:
        """The next part of the junction improves its best order; every other time it starts afresh."""
        lap, turn = divmod(self.turns, len(self.parts))
        self.turns += 1
        trial = self.order
        if lap % 2:
            trial = self._rebuilt(trial, self.parts[turn], len(trial), deadline) or trial
        trial = self._improved(trial, self.parts[turn], deadline)
        if self._value(trial) >= self._value(self.order):
            self.order = trial

    def _improved(self, order: Order, part: set[int], deadline: Deadline) -> Order:
        """An equal result is taken too: its stretch is as tight as can be, and leaves the slack to the next one."""
        value, failures = self._value(order), 0
        while failures < SETTINGS.patience and not deadline.expired():
            trial = self._rebuilt(order, part, round(self._draw(SETTINGS.stretch)), deadline)
            failures = 0 if self.beam.best_value > value else failures + 1
            if self.beam.best_value >= value:
                order, value = trial, self.beam.best_value
        return order

    def _rebuilt(self, order: Order, part: set[int], length: int, deadline: Deadline) -> Order:
        """The order with up to `length` successive trains of a part chosen anew; empty if none keeps the shares."""
        own = [route for route in order if route in part]
        first = max(0, min(self.random.randint(-length // 2, len(own) - length // 2), len(own) - length))
        before, behind = [route for route in order if route not in part] + own[:first], own[first + length :]
        self._draw_ranking(own, part)
        width = round(self._draw(SETTINGS.beam_width))
        self.beam.open(before, behind, list(part), width)
        deadline.spend((len(order) + 20) * SETTINGS.seconds_a_turn)
        while self.beam.grow() and not deadline.expired():
            deadline.spend(width * len(part) * (1 + len(part) / 10) * SETTINGS.seconds_a_branch)
        return before + self.beam.best() + behind if self.beam.best_value >= 0 else []

    def _draw_ranking(self, own: Order, part: set[int]) -> None:
        """A second of a line is worth what the line earns in one, between what it does now and an even share."""
        traffic = self.traffic
        earned: Counter[int] = Counter()
        for route, count in Counter(own).items():
            earned[traffic.line_of[route]] += count * traffic.weight[route]
        even = (earned.total() + 1) / len({traffic.line_of[route] for route in part})
        trust = self.random.random()
        prices = [
            (trust * earned[line] + (1 - trust) * even) * self._draw(SETTINGS.price_noise) / traffic.period
            for line in range(len(traffic.lines))
        ]
        self.beam.rank_by(prices, self.random.random(), self._draw(SETTINGS.share_penalty) * max(traffic.weight) / UNIT)

    def _draw(self, bounds: tuple[float, float]) -> float:
        low, high = bounds
        return low * math.pow(high / low, self.random.random())

    def _value(self, order: Order) -> int:
        return sum(map(self.traffic.weight.__getitem__, order))

    def _timed(self, order: Order) -> list[TimedRoute]:
        return [
            TimedRoute(start, route) for start, route in zip(self.beam.starts(order), order, strict=True) if start >= 0
        ]


def _independent_parts(traffic: JunctionTraffic) -> list[set[int]]:
    """Sets of routes that meet no route outside, such as the two directions of a junction with flyovers."""
    parts: list[set[int]] = []
    for met in traffic.forbidden:
        joined = set(met).union(*(part for part in parts if not part.isdisjoint(met)))
        parts = [part for part in parts if part.isdisjoint(met)] + [joined]
    return parts
