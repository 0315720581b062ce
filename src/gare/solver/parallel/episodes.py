"""The end of a long run: one trouble at a time is annealed again, and the result is kept only if it is no worse.

Cooling the whole plan leaves each of its troubles as chance had it when it froze. Cooling it more slowly helps little,
since most of the steps then go to mending what the heat itself breaks. An *episode* heats only the calls round one that
pays, and those that its own steps make worse. So each trouble gets many tries, and keeps the best.
"""

import time
from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from math import log
from typing import NamedTuple

from gare.solver.data.traffic import Call
from gare.solver.parallel.weights import SamplingWeights
from gare.solver.schedule.records import Changes, Recorder, departure_of
from gare.solver.search.annealer import Annealer


class Heat(NamedTuple):
    progress: float  # the point of the cooling that an episode starts from
    steps: int


HEATS = Heat(0.7, 200), Heat(0.5, 700), Heat(0.3, 2000)  # each is drawn as often as it has lately paid
FROZEN = 0.85  # the point that an episode cools to; and the share of its steps after which it accepts nothing worse
REACH = 6  # calls on either side of one that pays, that a batch draws its ruins from
BATCH = 8  # steps
SLACK = 0.1  # of the small cost: about so much worse a result is kept too, so that the next try starts elsewhere
MEMORY = 30_000  # steps, over which the gains of each heat are remembered


class Episodes:
    def __init__(self, annealer: Annealer, published: Recorder, weights: SamplingWeights) -> None:
        self.annealer = annealer
        self.schedule = annealer.schedule
        self.guide = annealer.guide
        self.published = published
        self.recorder = Recorder(self.schedule)  # its own, so that the other workers still hear of what it changes
        self.weights = weights
        self.calls = weights.calls
        self.places = {call.index: at for at, call in enumerate(self.calls)}
        self.failures: Counter[Call] = Counter()
        self.hope = self.guide.small_cost or 1.0  # the gain of a heat that has not been tried, in the longest episode
        self.gains = dict.fromkeys(HEATS, self.hope)
        self.spent = dict.fromkeys(HEATS, float(HEATS[-1].steps))

    def run(self, among: Sequence[Call], most: int, until: float) -> int:
        """One episode about one of these calls, of at most so many steps. Returns its steps: none if no call pays."""
        odds = [self.weights.of(call) / (1 + self.failures[call]) for call in among]
        if not any(odds):
            return 0
        seed, before = among[self._draw(odds)], self.schedule.cost()
        heats = [heat for heat in HEATS if heat.steps <= most] or [HEATS[0]]
        heat = heats[self._draw([self.gains[each] / self.spent[each] / each.steps for each in heats])]
        steps = self._anneal(seed, heat._replace(steps=min(most, heat.steps)), until)
        gain = before - self.schedule.cost()
        self.failures[seed] += gain <= 0
        self._learn(heat, gain, steps)
        return steps

    def _anneal(self, seed: Call, heat: Heat, until: float) -> int:
        schedule, recorder = self.schedule, self.recorder
        recorder.records[:] = self.published.records
        touched = set(schedule.touched)
        recorder.changes()
        usual = [self.weights.of(call) for call in self.calls]
        troubles, steps = [seed], 0
        best, way_back = schedule.cost(), Changes()
        while steps < heat.steps and time.monotonic() < until and any(odds := list(map(self.weights.of, troubles))):
            done, batch = steps / (FROZEN * heat.steps), min(BATCH, heat.steps - steps)
            self.guide.reheat(heat.progress + (FROZEN - heat.progress) * done if done < 1 else 1.0)
            self.annealer.run(self._around(troubles[self._draw(odds)]), batch)
            steps += batch
            old, new = recorder.outdated(), recorder.changes()
            touched.update(old)
            way_back = {unit: old[unit] for unit in new} | way_back
            for at in self._places_of(old, new):
                if self.weights.of(call := self.calls[at]) > usual[at] and call not in troubles:
                    troubles.append(call)
            if schedule.cost() <= best:
                best, way_back = schedule.cost(), {}
        self.guide.reheat(1.0)
        if schedule.cost() > best - SLACK * self.guide.small_cost * log(schedule.rng.uniform()):
            self._go_back(way_back)
        schedule.touched.update(touched)
        return steps

    def _places_of(self, old: Changes, new: Changes) -> list[int]:
        """Of the changed units, and of their departures before and after."""
        indices = (index for unit in new for index in (unit, departure_of(old[unit]), departure_of(new[unit])))
        return [self.places[index] for index in indices if index in self.places]

    def _go_back(self, records: Changes) -> None:
        """Now and then one of them does not fit, since the records are booked in another order than they were made."""
        cost = self.schedule.cost()
        self.recorder.book(records)
        if self.schedule.cost() > cost:
            self.schedule.undo(0)
        self.schedule.commit()

    def _around(self, call: Call) -> list[Call]:
        at = self.places[call.index]
        return self.calls[max(0, at - REACH) : at + REACH + 1] + [call] * REACH

    def _learn(self, heat: Heat, gain: float, steps: int) -> None:
        """A heat that is not drawn is forgotten, and so looks ever more worth another try."""
        fading = 1 - steps / MEMORY
        for each in HEATS:
            self.gains[each] = fading * self.gains[each] + (1 - fading) * self.hope
            self.spent[each] = fading * self.spent[each] + (1 - fading) * HEATS[-1].steps
        self.gains[heat] += max(0.0, gain)
        self.spent[heat] += steps

    def _draw(self, odds: Sequence[float]) -> int:
        totals = list(accumulate(odds))
        return min(len(totals) - 1, bisect(totals, self.schedule.rng.uniform() * totals[-1]))
