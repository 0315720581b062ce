"""What a worker has changed in its copy of the plan, sorted so that the first worker has little left to do with it."""

from collections import defaultdict
from typing import NamedTuple

from gare.solver.data.traffic import Call
from gare.solver.schedule.records import Changes, Recorder, departure_of


class Proposal(NamedTuple):
    """An *exchange* is a set of changes that stand or fall together, since they share a departure or a joint."""

    exchanges: list[Changes]
    paths: Changes  # of the itineraries that have only given way
    known: Changes  # the records that all these replace
    gain: float  # in the guided cost


def propose(recorder: Recorder, gain: float) -> Proposal:
    """What has been committed since the copy was last brought up to date."""
    before = recorder.outdated()
    changes = recorder.changes()
    known = {unit: before[unit] for unit in changes}
    paths = {unit: new for unit, new in changes.items() if recorder.is_alike(new, known[unit])}
    itineraries = {unit: new for unit, new in changes.items() if unit not in paths}
    return Proposal(_exchanges(itineraries, known, recorder.schedule.problem.calls), paths, known, gain)


def _exchanges(itineraries: Changes, known: Changes, calls: list[Call]) -> list[Changes]:
    ties: dict[Call, list[int]] = defaultdict(list)  # by a call, or the first of its joint
    for unit, new in itineraries.items():
        for index in (unit, departure_of(new), departure_of(known[unit])):
            if index >= 0:
                call = calls[index]
                ties[call.joint[0] if call.mates else call].append(unit)
    exchange_of = {unit: {unit: record} for unit, record in itineraries.items()}
    for first, *others in ties.values():
        for other in others:
            if other not in exchange_of[first]:
                exchange_of[first] |= exchange_of[other]
                exchange_of |= dict.fromkeys(exchange_of[other], exchange_of[first])
    return [exchange for unit, exchange in exchange_of.items() if unit == next(iter(exchange))]
