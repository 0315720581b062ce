"""A plan: what each train does, second by second."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple


class EventType(StrEnum):
    ENTER_SYSTEM = "EnterSystem"
    EXIT_SYSTEM = "ExitSystem"
    ENTER_RESOURCE = "EnterResource"
    EXIT_RESOURCE = "ExitResource"
    ARRIVAL = "Arrival"
    DEPARTURE = "Departure"
    BEGIN_MAINTENANCE = "BegMaintenance"
    END_MAINTENANCE = "EndMaintenance"
    BEGIN_JUNCTION = "BegJunction"
    END_JUNCTION = "EndJunction"
    BEGIN_DISJUNCTION = "BegDisjunction"
    END_DISJUNCTION = "EndDisjunction"


class Event(NamedTuple):
    time: int
    type: EventType
    resource: str
    gate: str = ""  # such as "A3"
    complement: str = ""
    line: int | None = None  # in the file that it was read from


@dataclass(frozen=True, slots=True)
class Plan:
    """Each used train's events, in order. A train that is left out has no entry."""

    schedules: Mapping[str, tuple[Event, ...]]
