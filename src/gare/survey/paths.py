"""The best path to every stretch that a train can reach. Paths are never listed: there may be millions."""

from collections.abc import Callable, Iterable, Iterator
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from gare.survey.network import TrackStretch


class Demerit(NamedTuple):
    """Each counts before all that follow."""

    in_yard: int = 0  # metres
    wrong_way: int = 0  # metres
    turnouts: int = 0
    metres: float = 0.0


class PathStep(NamedTuple):
    stretch: TrackStretch
    before: "PathStep | None"
    demerit: Demerit  # up to its start

    def way(self) -> list[TrackStretch]:
        """From the first stretch to this one."""
        steps: list[PathStep] = [self]
        while steps[-1].before:
            steps.append(steps[-1].before)
        return [step.stretch for step in reversed(steps)]


def best_paths(
    starts: Iterable[TrackStretch], goes_on: Callable[[TrackStretch], bool], sense: int | None
) -> Iterator[PathStep]:
    """The best first. `sense` is 1 for a train that goes that way, -1 for one that comes, None for distance alone."""
    order = count()
    queue = [(Demerit(), next(order), PathStep(start, None, Demerit())) for start in starts]
    seen = set()
    while queue:
        step = heappop(queue)[2]
        if (stretch := step.stretch) in seen:
            continue
        seen.add(stretch)
        yield step
        if step.before is None or goes_on(stretch):
            in_yard, wrong_way, turnouts, metres = step.demerit
            if step.before and sense:
                in_yard += round(stretch.length) * (stretch.mostly("service") == "yard")
                wrong_way += round(stretch.metres_with(-sense))
            for onward in stretch.onward:
                is_straight = not sense or (onward is stretch.onward[0] and stretch.back is onward.back.onward[0])
                demerit = Demerit(
                    in_yard, wrong_way, turnouts + (not is_straight), metres + stretch.length * bool(step.before)
                )
                heappush(queue, (demerit, next(order), PathStep(onward, step, demerit)))
