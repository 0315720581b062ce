"""What a plan says of each train, resolved against the instance. Nothing here judges it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gare.checker.stays import split_stays
from gare.model import (
    Arrival,
    Category,
    Departure,
    Event,
    EventType,
    Gate,
    InitialTrain,
    Instance,
    Plan,
    Resource,
    ThroatRoute,
)

Convoy = tuple[str, ...]  # trains, from side A


@dataclass(slots=True, eq=False)
class LocatedStay:
    """A stay on a resource that exists."""

    train: str
    resource: Resource
    enter: Event
    events: Sequence[Event]
    exit: Event
    duration: int
    way_in: Gate | None  # None at an initial train's start, or if there is no such gate
    way_out: Gate | None  # None at the horizon's end, or if there is no such gate
    convoy_in: Convoy = ()
    convoy_out: Convoy = ()
    route: ThroatRoute | None = None  # on a track group with a route table, unless the plan names none that is listed

    def leaves_by(self, side: str) -> bool:
        return self.way_out is not None and self.way_out.side == side


class RollingStock(NamedTuple):
    """The rolling stock behind a train, and what it may still run before maintenance."""

    category: Category
    dbm: int
    tbm: int

    def maintained(self, kind: str) -> RollingStock:
        return self._replace(dbm=self.category.max_dbm) if kind == "D" else self._replace(tbm=self.category.max_tbm)


class Maintenance(NamedTuple):
    kind: str  # "D" or "T"
    begin: Event
    before: RollingStock


@dataclass(slots=True, eq=False)
class Visit:
    """One train of the plan."""

    train: str
    origin: Arrival | InitialTrain
    events: Sequence[Event]
    legs: list[LocatedStay]
    unit: RollingStock  # as it leaves: after its link and its maintenances
    maintenances: list[Maintenance] = field(default_factory=list)
    arrival_leg: LocatedStay | None = None  # where its first Arrival is
    departure_leg: LocatedStay | None = None  # where its first Departure is
    departure_event: Event | None = None
    departure: Departure | None = None

    @property
    def arrival(self) -> Arrival | None:
        return self.origin if isinstance(self.origin, Arrival) else None

    @property
    def start_leg(self) -> LocatedStay | None:
        """The stay that an initial train is in as the horizon begins."""
        return self.legs[0] if self.legs and not self.arrival else None

    @property
    def end_leg(self) -> LocatedStay | None:
        """The stay that a train with no departure keeps to the horizon's end."""
        return self.legs[-1] if self.legs and not self.departure_leg else None

    def services(self, leg: LocatedStay) -> list[Arrival | Departure]:
        """The arrival and the departure that take place during a leg."""
        both = ((self.arrival, self.arrival_leg), (self.departure, self.departure_leg))
        return [service for service, place in both if service and place is leg]


def read_visits(instance: Instance, plan: Plan, gates: Mapping[tuple[str, str], Gate]) -> dict[str, Visit]:
    """The plan's trains that exist, in order of entry: a link then finds the unit that left before."""
    arrivals = sorted(instance.arrivals.values(), key=lambda arrival: _time_as_run(instance, plan, arrival))
    routes = instance.site.routes_by_ends()
    origins: dict[str, Arrival | InitialTrain] = {**instance.initial_trains, **{a.train: a for a in arrivals}}
    returning: dict[str | None, RollingStock] = {}
    visits = {}
    for train, origin in origins.items():
        if events := plan.schedules.get(train):
            unit = RollingStock(instance.categories[origin.category], origin.dbm, origin.tbm)
            if isinstance(origin, Arrival):
                unit = returning.get(origin.linked_departure, unit)
            visit = visits[train] = Visit(train, origin, events, list(_legs(instance, train, events, gates)), unit)
            _follow(instance, visit)
            for leg in visit.legs if routes else ():
                leg.route = route_taken(routes, leg.way_in, leg.way_out, leg.enter.complement)
            if departure := visit.departure:
                category, dbm, tbm = visit.unit
                returning[departure.id] = RollingStock(
                    category, dbm - departure.required_dbm, tbm - departure.required_tbm
                )
    return visits


def route_taken(
    routes: Mapping[tuple[Gate, Gate], list[ThroatRoute]], way_in: Gate | None, way_out: Gate | None, name: str
) -> ThroatRoute | None:
    """The one of that name between two gates. Where they have only one, the name may be blank."""
    listed = routes.get((way_in, way_out), []) if way_in and way_out else []
    named = [route for route in listed if name in (route.id, "")]
    return named[0] if len(named) == 1 else None


def _time_as_run(instance: Instance, plan: Plan, arrival: Arrival) -> int:
    events = plan.schedules.get(arrival.train, ()) if instance.parameters.max_hold else ()
    return next((event.time for event in events if event.type is EventType.ARRIVAL), arrival.time)


def _legs(
    instance: Instance, train: str, events: Sequence[Event], gates: Mapping[tuple[str, str], Gate]
) -> Iterator[LocatedStay]:
    for enter, between, exit_ in split_stays(events):
        if resource := instance.site.resources.get(enter.resource):
            way_in, way_out = gates.get((resource.id, enter.gate)), gates.get((resource.id, exit_.gate))
            yield LocatedStay(train, resource, enter, between, exit_, exit_.time - enter.time, way_in, way_out)


def _follow(instance: Instance, visit: Visit) -> None:
    for leg in visit.legs:
        for event in leg.events:
            if event.type is EventType.ARRIVAL and not visit.arrival_leg:
                visit.arrival_leg = leg
            elif event.type is EventType.DEPARTURE and not visit.departure_leg:
                visit.departure_leg, visit.departure_event = leg, event
                visit.departure = instance.departures.get(event.complement)
            elif event.type is EventType.BEGIN_MAINTENANCE and (kind := event.complement) in ("D", "T"):
                visit.maintenances.append(Maintenance(kind, event, visit.unit))
                visit.unit = visit.unit.maintained(kind)
    if first := visit.start_leg:  # reading 4: a gate given at the start or at the horizon's end is ignored
        first.way_in = None
    if last := visit.end_leg:
        last.way_out = None
