"""The shunting list: each move, coupling and maintenance."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from gare.checker.convoys import COUPLING_ENDS
from gare.checker.replay import Replay
from gare.checker.visits import LocatedStay, Visit
from gare.lists.platforms import numbers, way_of
from gare.model import EventType, Kind

OPERATION_ENDS = {EventType.BEGIN_MAINTENANCE: EventType.END_MAINTENANCE, **COUPLING_ENDS}
_WORDS = {EventType.BEGIN_JUNCTION: "couple", EventType.BEGIN_DISJUNCTION: "uncouple"}
_MAINTENANCE = {"D": "maintenance (km)", "T": "maintenance (time)"}


class ShuntingTask(NamedTuple):
    time: int
    until: int
    task: str
    origin: str
    destination: str  # the same track, unless it is a move
    route: str
    units: tuple[str, ...]
    came_as: tuple[str, ...] = ()
    leaves_as: tuple[str, ...] = ()


def shunting_tasks(replay: Replay) -> list[ShuntingTask]:
    """In time order. A convoy's is listed once."""
    tasks: dict[object, ShuntingTask] = {}
    for visit in replay.visits.values():
        for task in (*_moves(visit), *(task for leg in visit.legs for task in operations(leg))):
            tasks.setdefault((*task[:-3], frozenset(task.units)), task)
    listed = []
    for task in sorted(tasks.values()):
        visits = [replay.visits[unit] for unit in task.units if unit in replay.visits]
        came, leaves = numbers(each.arrival for each in visits), numbers(each.departure for each in visits)
        listed.append(task._replace(came_as=came, leaves_as=leaves))
    return listed


def _moves(visit: Visit) -> Iterator[ShuntingTask]:
    stops = [at for at, leg in enumerate(visit.legs) if leg.resource.kind is not Kind.TRACK_GROUP]
    for first, last in pairwise(stops):
        origin, destination, way = visit.legs[first], visit.legs[last], way_of(visit.legs[first + 1 : last])
        ends = origin.resource.id, destination.resource.id
        yield ShuntingTask(
            origin.exit.time, destination.enter.time, "move", *ends, way, origin.convoy_out or (visit.train,)
        )


def operations(leg: LocatedStay) -> Iterator[ShuntingTask]:
    """One that a broken plan never ends has no length."""
    for event, following in pairwise((*leg.events, leg.exit)):
        if event.type in OPERATION_ENDS:
            end = following if following.type is OPERATION_ENDS[event.type] else event
            whole = (end if event.type is EventType.BEGIN_JUNCTION else event).complement.split("+")
            task = _WORDS.get(event.type) or _MAINTENANCE.get(event.complement, "maintenance")
            units = tuple(whole) if event.type in _WORDS else (leg.train,)
            yield ShuntingTask(event.time, end.time, task, leg.resource.id, leg.resource.id, "", units)
