"""A train's schedule as stays on resources."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gare.model import Event, EventType


class PlannedStay(NamedTuple):
    """A train on a resource during [begin, end)."""

    enter: Event
    events: Sequence[Event]  # those between
    exit: Event

    @property
    def resource(self) -> str:
        return self.enter.resource

    @property
    def begin(self) -> int:
        return self.enter.time

    @property
    def end(self) -> int:
        return self.exit.time


def split_stays(schedule: Sequence[Event]) -> Iterator[PlannedStay]:
    """Each EnterResource with its ExitResource. Where a broken schedule lacks either, there is no stay."""
    enter, exit_ = EventType.ENTER_RESOURCE, EventType.EXIT_RESOURCE
    opened = None
    for place, event in enumerate(schedule):
        if event.type is enter:
            opened = place
        elif event.type is exit_ and opened is not None:
            if schedule[opened].resource == event.resource:
                yield PlannedStay(schedule[opened], schedule[opened + 1 : place], event)
            opened = None
