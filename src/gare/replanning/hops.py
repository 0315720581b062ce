"""A plan's rows, however wrong, as the calls that its trains make and the hops that they take."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gare.checker.stays import PlannedStay, split_stays
from gare.model import Event, EventType, Kind, Plan, Site


class MadeCall(NamedTuple):
    train: str
    event: Event  # its Arrival or Departure


class Hop(NamedTuple):
    """A move, and the stay that it leads to unless it leaves the site."""

    crossings: list[PlannedStay]
    stay: PlannedStay | None

    @property
    def set_off(self) -> int:
        return [*self.crossings, self.stay][0].begin  # type: ignore[union-attr]


def calls_made(plan: Plan) -> dict[str, MadeCall]:
    """By arrival or departure."""
    calls = {EventType.ARRIVAL, EventType.DEPARTURE}
    rows = ((train, event) for train, events in plan.schedules.items() for event in events if event.type in calls)
    return {event.complement: MadeCall(train, event) for train, event in rows}


def hops_of(site: Site, events: Sequence[Event]) -> Iterator[Hop]:
    """The stay that an initial train starts in follows no move, and is left out."""
    crossings: list[PlannedStay] = []
    for number, stay in enumerate(split_stays(events)):
        if stay.resource in site.resources and site.resources[stay.resource].kind is Kind.TRACK_GROUP:
            crossings.append(stay)
        elif number:
            yield Hop(crossings, stay)
            crossings = []
    if crossings:
        yield Hop(crossings, None)
