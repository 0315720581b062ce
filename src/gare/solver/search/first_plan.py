"""The first plan: steps with no ruin, each of which covers what it can."""

import time
from collections.abc import Iterator

from gare.runtime.deadline import Deadline
from gare.solver.data.problem import Problem
from gare.solver.data.traffic import DepartureCall, Unit
from gare.solver.search.annealer import Annealer

ATTEMPTS = 30  # at a planned pair. All but the first move other trains.
FORCINGS = 3
WIDTH = 30
STRIDE, AHEAD = 25, 20  # arrivals: a beam settles the first, and looks ahead at the others


def make_first_plan(annealer: Annealer, deadline: Deadline) -> None:
    problem = annealer.schedule.problem
    if problem.parameters.by_service:
        _cover_pairs(annealer, _first_departures(problem), deadline)
        _cover_stretches(annealer, deadline)
        _cover_pairs(annealer, ((unit, unit.reuses[0]) for unit in problem.units if unit.reuses), deadline)  # type: ignore[misc]
    for call in (*problem.departures, *problem.units):
        if not deadline.expired():
            annealer.cover(call)


def _cover_stretches(annealer: Annealer, deadline: Deadline) -> None:
    if (stretch := annealer.stretch) is not None:
        stretch.until = time.monotonic() + deadline.remaining()
        for first in range(0, len(stretch.arrivals), STRIDE):
            if not deadline.expired():
                annealer.cover_stretch(first, first + STRIDE + AHEAD, WIDTH)


def _cover_pairs(annealer: Annealer, pairs: Iterator[tuple[Unit, DepartureCall]], deadline: Deadline) -> None:
    for unit, departure in pairs:
        for attempt in range(ATTEMPTS):
            if deadline.expired() or annealer.cover_pair(unit, departure, FORCINGS if attempt else 0):
                break


def _first_departures(problem: Problem) -> Iterator[tuple[Unit, DepartureCall]]:
    """For the units that begin on platforms. They come first, since they can go nowhere else."""
    unplanned = [departure for departure in problem.departures if not departure.reuses]
    for unit in problem.units:
        if unit.start is not None and unit.start.group.platform:
            taking = (each for each in unplanned if each.accepts[unit.condition.stock.index])
            if departure := next((each for each in taking if each.prefers(unit.start)), None):
                unplanned.remove(departure)
                yield unit, departure
