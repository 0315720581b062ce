"""What a worker has changed in its copy of the plan, sorted so that the first worker has little left to do with it."""

from collections import defaultdict
from typing import NamedTuple

from gare.solver.occupancy.records import Changes, Recorder, departure_of
from gare.solver.traffic import Call


class Proposal(NamedTuple):
    """An *exchange* is a set of changed routes that stand or fall together, since they share a departure or a joint."""

    exchanges: list[Changes]
    lanes: Changes  # of the routes that have only given way
    known: Changes  # the records that all these replace
    gain: float  # in the guided cost


def propose(recorder: Recorder, gain: float) -> Proposal:
    """What has been committed since the copy was last brought up to date."""
    before = recorder.outdated()
    changes = recorder.changes()
    known = {unit: before[unit] for unit in changes}
    lanes = {unit: new for unit, new in changes.items() if recorder.is_alike(new, known[unit])}
    routes = {unit: new for unit, new in changes.items() if unit not in lanes}
    return Proposal(_exchanges(routes, known, recorder.schedule.problem.calls), lanes, known, gain)


def _exchanges(routes: Changes, known: Changes, calls: list[Call]) -> list[Changes]:
    ties: dict[Call, list[int]] = defaultdict(list)  # by a call, or the first of its joint
    for unit, new in routes.items():
        for index in (unit, departure_of(new), departure_of(known[unit])):
            if index >= 0:
                call = calls[index]
                ties[call.joint[0] if call.mates else call].append(unit)
    exchange_of = {unit: {unit: record} for unit, record in routes.items()}
    for first, *others in ties.values():
        for other in others:
            if other not in exchange_of[first]:
                exchange_of[first] |= exchange_of[other]
                exchange_of |= dict.fromkeys(exchange_of[other], exchange_of[first])
    return [exchange for unit, exchange in exchange_of.items() if unit == next(iter(exchange))]
