"""Cutting the horizon so that workers can change the plan at the same time.

Two routes in different stretches never meet, and a route that crosses a cut is changed by nobody. The cuts move
every round.
"""

from itertools import pairwise
from typing import NamedTuple

from gare.model import DAY
from gare.solver.constants import FAR
from gare.solver.occupancy.schedule import Schedule

SHORTEST = 0.15  # of the calls, in the first and last stretch of two
FEWEST_CALLS = 40  # for which another stretch is worth its cut


class Stretch(NamedTuple):
    start: int
    end: int
    closed_days: frozenset[int] = frozenset()  # whose spare maintenance slots are another worker's


WHOLE = Stretch(-FAR, FAR)


class Cutter:
    def __init__(self, schedule: Schedule) -> None:
        self.rng = schedule.rng
        self.days = schedule.rules.days
        problem = schedule.problem
        self.times = [call.time for call in problem.timeline]
        sequence = max((corridor.duration for call in problem.calls for corridor in call.approaches), default=0)
        headway = max((group.travel_time + group.headway for group in problem.graph.track_groups), default=0)
        self.margin = sequence + headway // 2 + 1

    def cut(self, workers: int) -> list[Stretch]:
        """Stretches with like numbers of calls, but for the first and the last, whose random lengths move the cuts."""
        count = max(1, min(workers, len(self.times) // FEWEST_CALLS))
        if count == 1:
            return [WHOLE]
        shift = SHORTEST + (1 - 2 * SHORTEST) * self.rng.uniform()
        cuts = [self.times[int(len(self.times) * (i + shift) / (count - 1))] for i in range(count - 1)]
        spans = [(start + self.margin, end - self.margin) for start, end in pairwise([-FAR, *cuts, FAR])]
        spans[0], spans[-1] = (-FAR, spans[0][1]), (spans[-1][0], FAR)
        closed: list[set[int]] = [set() for _ in spans]
        for day in sorted({min(cut // DAY, self.days - 1) for cut in cuts}):
            sharing = [i for i, (start, end) in enumerate(spans) if start < (day + 1) * DAY and day * DAY <= end]
            owner = sharing[self.rng.below(len(sharing))] if sharing else -1
            for index in sharing:
                closed[index] |= set() if index == owner else {day}
        return [Stretch(*span, frozenset(days)) for span, days in zip(spans, closed, strict=True)]
