"""What a worker does for the hybrid: a turn of one of the two searches on exact times, or of one of the two bounds."""

import math
from enum import Enum, auto
from typing import NamedTuple

from gare.runtime.deadline import Deadline
from gare.runtime.libraries import load_ortools
from gare.saturation.solver.jostle import jostle
from gare.saturation.solver.pace import Pace
from gare.saturation.solver.resequence import Resequencer
from gare.saturation.solver.traffic import JunctionTraffic, TimedRoute


class Technique(Enum):
    ORDER = auto()  # orders of trains give the tightest patterns
    JOSTLE = auto()  # jostling finds those that no order describes
    BOUND = auto()
    EXACT = auto()


class WorkerTurn(NamedTuple):
    job: Technique
    start: list[TimedRoute]
    enough: float  # a value that no timetable passes
    seed: int
    seconds: float


def take_turn(
    traffic: JunctionTraffic, pace: Pace, turn: WorkerTurn, deadline: Deadline
) -> tuple[list[TimedRoute], float]:
    """A timetable and a bound."""
    if turn.job is Technique.ORDER:
        search = Resequencer(traffic, turn.start, turn.seed)
        search.run(pace.task_clock(deadline, turn.seconds), turn.enough)
        return search.best(), math.inf
    if turn.job is Technique.JOSTLE:
        return jostle(traffic, turn.start, turn.seed, pace.task_clock(deadline, turn.seconds), turn.enough), math.inf
    if not load_ortools():
        return [], math.inf
    from gare.saturation.solver.bound import clique_bound
    from gare.saturation.solver.exact import solve_exactly

    clock = pace.task_clock(deadline, turn.seconds)
    if turn.job is Technique.BOUND:
        return [], clique_bound(traffic, traffic.value(turn.start), clock)
    return solve_exactly(traffic, turn.start, turn.seed, clock)
