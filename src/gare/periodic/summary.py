"""What a planner asks of a valid timetable: journey times and technical stops."""

from collections import defaultdict
from typing import NamedTuple

from gare.periodic.model import Direction, Line, Timetable, Train


class Pattern(NamedTuple):
    """Trains of one service and direction that run alike."""

    service: str
    direction: Direction
    trains: int
    first_departure: int
    period: int | None
    journey: int
    technical_stops: dict[str, int]  # seconds beyond the commercial stop, by location
    type: str = ""


def patterns(line: Line, timetable: Timetable) -> list[Pattern]:
    alike: dict[tuple[str, Direction, str], list[Train]] = defaultdict(list)
    for train in sorted(timetable.trains, key=lambda train: train.start):
        alike[train.service, train.direction, "" if train.service else train.name].append(train)
    return [
        Pattern(
            service,
            direction,
            len(trains),
            trains[0].start,
            trains[1].start - trains[0].start if len(trains) > 1 else None,
            trains[0].journey,
            technical_stops(line, timetable, trains[0]),
            trains[0].type,
        )
        for (service, direction, _), trains in sorted(alike.items())
    ]


def technical_stops(line: Line, timetable: Timetable, train: Train) -> dict[str, int]:
    commercial = timetable.commercial_stops(train)
    waits = {}
    for k in line.path(train.direction):
        call = train.calls[line.locations[k].name]
        wait = call.departure - call.arrival - commercial.get(k, 0)
        if wait and not line.is_halt(k):
            waits[line.locations[k].name] = wait
    return waits
