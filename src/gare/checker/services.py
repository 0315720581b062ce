"""The plan in a planner's terms: each arrival or departure with all its units. Nothing here judges it."""

from collections.abc import Mapping
from typing import NamedTuple

from gare.checker.visits import LocatedStay, Visit
from gare.model import Arrival, Departure, Event, Instance


class ServiceAsRun(NamedTuple):
    calls: tuple[Arrival | Departure, ...]  # one for each of its units
    legs: tuple[LocatedStay, ...]  # on the platform, of those that the plan runs

    @property
    def name(self) -> str:
        return self.calls[0].joint or self.calls[0].id

    @property
    def trains(self) -> list[str]:
        return [leg.train for leg in self.legs]

    @property
    def event(self) -> Event:
        """Its entry to the platform, or its exit."""
        return self.legs[0].enter if isinstance(self.calls[0], Arrival) else self.legs[0].exit

    @property
    def hold(self) -> int:
        return max(0, self.event.time - self.calls[0].time) if self.legs else 0

    @property
    def is_off_platform(self) -> bool:
        return bool(self.legs) and all(self.event.resource not in call.preferred_platforms for call in self.calls)


def read_services(instance: Instance, visits: Mapping[str, Visit]) -> dict[str, ServiceAsRun]:
    """By the id of its first member."""
    legs = {visit.arrival.id: visit.arrival_leg for visit in visits.values() if visit.arrival}
    legs |= {visit.departure.id: visit.departure_leg for visit in visits.values() if visit.departure}
    calls: dict[str, Arrival | Departure] = {**instance.arrivals, **instance.departures}
    return {
        name: ServiceAsRun(tuple(map(calls.__getitem__, members)), tuple(filter(None, map(legs.get, members))))
        for name in calls
        if (members := instance.service_of(name))[0] == name
    }
