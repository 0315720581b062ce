"""The unit list: where each unit stands through its day."""

from typing import NamedTuple

from gare.checker.replay import Replay
from gare.lists.platforms import numbers
from gare.lists.shunting import operations
from gare.model import Kind


class UnitStay(NamedTuple):
    unit: str
    stock: str
    time: int
    until: int
    track: str
    arrives_as: str
    leaves_as: str
    work: str


def unit_stays(replay: Replay) -> list[UnitStay]:
    """Unit by unit, as they come in."""
    return [
        UnitStay(
            visit.train,
            visit.unit.category.id,
            leg.enter.time,
            leg.exit.time,
            leg.resource.id,
            "".join(numbers([visit.arrival] if leg is visit.arrival_leg else [])),
            "".join(numbers([visit.departure] if leg is visit.departure_leg else [])),
            ", ".join(task.task for task in operations(leg)),
        )
        for visit in replay.visits.values()
        for leg in visit.legs
        if leg.resource.kind is not Kind.TRACK_GROUP
    ]
