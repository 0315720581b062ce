"""The platform list: each arrival and departure, as planned and as run."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from gare.builder.lines import EITHER
from gare.checker.replay import Replay
from gare.checker.visits import LocatedStay
from gare.lists.numbers import number_of
from gare.model import Arrival, Departure, Fixed, Instance, Kind

Call = Arrival | Departure


class ListedService(NamedTuple):
    calls: tuple[Call, ...]  # as planned, one for each unit
    number: str
    day: int
    line: str
    planned_platform: str  # blank unless there is just one
    planned_turnaround: tuple[str, ...]
    pins: frozenset[Fixed]
    # As run. A cancelled one has its planned time, and none of the rest.
    time: int
    platform: str = ""
    route: str = ""
    units: tuple[str, ...] = ()
    turnaround: tuple[str, ...] = ()
    shunt: str = ""  # the track that it is fetched from, or put away to

    @property
    def name(self) -> str:
        return self.calls[0].joint or self.calls[0].id

    @property
    def arrives(self) -> bool:
        return isinstance(self.calls[0], Arrival)

    @property
    def due(self) -> int:
        return self.calls[0].time

    @property
    def status(self) -> str:
        if not self.units:
            return "cancelled"
        states = {
            "late": self.time > self.due,
            "other platform": self.planned_platform not in ("", self.platform),
            "other turnaround": not set(self.planned_turnaround) <= set(self.turnaround),
            "short of units": len(self.units) < len(self.calls),
        }
        return ", ".join(word for word, holds in states.items() if holds)


def listed_services(replay: Replay, planned: Instance) -> list[ListedService]:
    """In the order in which they run. `planned` is the instance before any changes: what they cancel is listed."""
    instance = replay.instance
    calls: dict[str, Call] = {**instance.arrivals, **instance.departures, **planned.arrivals, **planned.departures}
    members: defaultdict[tuple[str, type], list[Call]] = defaultdict(list)
    for call in calls.values():
        members[call.joint or call.id, type(call)].append(call)
    partners, pins = defaultdict(list), defaultdict(set)
    for arrival, departure in planned.reuses:
        partners[arrival].append(calls[departure])
        partners[departure].append(calls[arrival])
    for name, fixed in planned.pins:
        pins[name].add(fixed)
    legs = {visit.arrival.id: visit.arrival_leg for visit in replay.visits.values() if visit.arrival}
    legs |= {visit.departure.id: visit.departure_leg for visit in replay.visits.values() if visit.departure}
    services = []
    for own in members.values():
        first, platforms = own[0], own[0].preferred_platforms
        service = ListedService(
            tuple(own),
            *number_of(first),
            line=_line(instance, first),
            planned_platform=min(platforms) if len(platforms) == 1 else "",
            planned_turnaround=numbers(other for call in own for other in partners[call.id]),
            pins=frozenset(fixed for call in own for fixed in pins[call.id]),
            time=first.time,
        )
        services.append(_as_run(service, [leg for call in own if (leg := legs.get(call.id))], replay))
    return sorted(services, key=lambda service: (service.time, not service.arrives))


def numbers(calls: Iterable[Call | None]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(number_of(call).number for call in calls if call))


def way_of(legs: Iterable[LocatedStay]) -> str:
    """By the names of its routes; or where a throat has no table, by the throat's."""
    return ", ".join(leg.route.id if leg.route else leg.resource.id for leg in legs)


def _as_run(service: ListedService, legs: Sequence[LocatedStay], replay: Replay) -> ListedService:
    if not legs:
        return service
    visits, leg = [replay.visits[each.train] for each in legs], legs[0]
    at = visits[0].legs.index(leg)
    before, after = visits[0].legs[:at], visits[0].legs[at + 1 :]
    way, inwards = (before, after) if service.arrives else (after, before[::-1])
    return service._replace(
        time=leg.enter.time if service.arrives else leg.exit.time,
        platform=leg.resource.id,
        route=way_of(way),
        units=tuple(each.train for each in legs),
        turnaround=numbers(visit.departure if service.arrives else visit.arrival for visit in visits),
        shunt=next(_stops(inwards), ""),
    )


def _stops(legs: Iterable[LocatedStay]) -> Iterator[str]:
    return (leg.resource.id for leg in legs if leg.resource.kind is not Kind.TRACK_GROUP)


def _line(instance: Instance, call: Call) -> str:
    """A built challenge instance has no lines, but its sequences are named after them."""
    if call.sequence in instance.site.lines:
        return EITHER.join(sorted(instance.site.lines[call.sequence]))
    last = instance.site.sequences[call.sequence][-1 if isinstance(call, Arrival) else 0]
    return call.sequence.removeprefix("From ").removeprefix("To ").removesuffix(f" by {last}")
