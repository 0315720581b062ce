"""The first plan: steps with no ruin, each of which covers what it can."""

from collections.abc import Iterator

from gare.runtime.deadline import Deadline
from gare.solver.data.problem import Problem
from gare.solver.data.traffic import DepartureCall, Unit
from gare.solver.search.annealer import Annealer

ATTEMPTS = 30  # at a planned pair. All but the first move other trains.
FORCINGS = 3


def make_first_plan(annealer: Annealer, deadline: Deadline) -> None:
    problem = annealer.schedule.problem
    for unit, departure in _planned_pairs(problem) if problem.parameters.by_service else ():
        for attempt in range(ATTEMPTS):
            if deadline.expired() or annealer.cover_pair(unit, departure, FORCINGS if attempt else 0):
                break
    for call in (*problem.departures, *problem.units):
        if not deadline.expired():
            annealer.cover(call)


def _planned_pairs(problem: Problem) -> Iterator[tuple[Unit, DepartureCall]]:
    """A planner's turnarounds. Before those, the units that begin on platforms, since they can go nowhere else."""
    unplanned = [departure for departure in problem.departures if not departure.reuses]
    for unit in problem.units:
        if unit.reuses:
            yield unit, unit.reuses[0]  # type: ignore[misc]
        elif unit.start is not None and unit.start.group.platform:
            taking = (each for each in unplanned if each.accepts[unit.condition.stock.index])
            if departure := next((each for each in taking if each.prefers(unit.start)), None):
                unplanned.remove(departure)
                yield unit, departure
