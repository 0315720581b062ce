"""The fixed part of the traffic: each arriving or departing convoy, and the ways it can take over its sequence."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from intervaltree import IntervalTree

from gare.model import Arrival, Departure, Gate, Instance, Kind

Service = Arrival | Departure


class Crossing(NamedTuple):
    """One track group of a sequence. `inner` is its side towards the platform."""

    group: str
    inner: str


@dataclass(frozen=True, eq=False, slots=True)
class SequenceWay:
    """A sequence from the platforms outwards, with the sides fixed and the gates open."""

    crossings: tuple[Crossing, ...]
    platforms: Mapping[int, str]  # by the position of the first crossing's inner gate
    tracks: tuple[tuple[tuple[int, int], ...], ...]  # between two crossings: the gate's position on each
    boundary: tuple[int, ...]  # positions of the last crossing's outer gate


@dataclass(frozen=True, eq=False, slots=True)
class Convoy:
    """A single arrival or departure, or a joint one: whichever of its members are covered make one move."""

    members: tuple[Service, ...]
    ways: tuple[SequenceWay, ...]
    lengths: tuple[Mapping[str, int], ...]  # for each member, its least length on each platform that it may use

    @property
    def time(self) -> int:
        return self.members[0].time

    @property
    def arrives(self) -> bool:
        return isinstance(self.members[0], Arrival)


def possible_categories(instance: Instance, service: Service) -> frozenset[str]:
    """A linked arrival may bring whatever its departure took."""
    if isinstance(service, Departure):
        return service.categories
    link = service.linked_departure
    return frozenset({service.category}) | (instance.departures[link].categories if link else frozenset())


def find_convoys(instance: Instance) -> list[Convoy]:
    """All convoys, in time order."""
    site = instance.site
    platforms = _Platforms(instance)
    gates: defaultdict[tuple[str, str], list[Gate]] = defaultdict(list)
    for gate in site.gates:
        gates[gate.resource, gate.side].append(gate)

    together: defaultdict[object, list[Service]] = defaultdict(list)
    services: list[Service] = [*instance.arrivals.values(), *instance.departures.values()]
    for service in services:
        together[type(service), service.joint or (service.id,), service.sequence, service.time].append(service)
    known_ways: dict[tuple[str, ...], tuple[SequenceWay, ...]] = {}
    convoys = []
    for members in together.values():
        sequence = site.sequences[members[0].sequence]
        outwards = sequence[::-1] if isinstance(members[0], Arrival) else sequence
        if outwards not in known_ways:
            known_ways[outwards] = tuple(_ways(instance, gates, outwards))
        ways = known_ways[outwards]
        lengths = tuple(platforms.least_lengths(member, ways) for member in members)
        convoys.append(Convoy(tuple(members), ways, lengths))
    return sorted(convoys, key=lambda convoy: convoy.time)


def _ways(
    instance: Instance, gates: Mapping[tuple[str, str], list[Gate]], outwards: tuple[str, ...]
) -> Iterator[SequenceWay]:
    site = instance.site

    def onwards(
        crossings: tuple[Crossing, ...], tracks: tuple[tuple[tuple[int, int], ...], ...]
    ) -> Iterator[SequenceWay]:
        group, inner = crossings[-1]
        exits = {gate.position: site.gates[gate] for gate in gates[group, "B" if inner == "A" else "A"]}
        if len(crossings) == len(outwards):
            if boundary := tuple(position for position, beyond in exits.items() if beyond is None):
                yield SequenceWay(crossings, platforms, tracks, boundary)
            return
        for side in "AB":
            following = Crossing(outwards[len(crossings)], side)
            if between := tuple((here, to.position) for here, to in exits.items() if to and to[:2] == following):
                yield from onwards((*crossings, following), (*tracks, between))

    for inner in "AB":
        beside = {gate.position: site.gates[gate] for gate in gates[outwards[0], inner]}
        platforms = {
            position: gate.resource
            for position, gate in beside.items()
            if gate and site.resources[gate.resource].kind is Kind.PLATFORM
        }
        if platforms:
            yield from onwards((Crossing(outwards[0], inner),), ())


class _Platforms:
    """The platforms that rules 4.3.1, 4.3.5 and 4.3.6 leave to a train of an arrival or departure."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.closures: defaultdict[str, IntervalTree] = defaultdict(IntervalTree)
        for resource, begin, end, _ in instance.imposed_stays:
            if begin < end:
                self.closures[resource].addi(begin, end)
        self.fitting = cache(self._fitting)

    def least_lengths(self, service: Service, ways: tuple[SequenceWay, ...]) -> dict[str, int]:
        instance = self.instance
        sequence, least_stay = instance.site.sequences[service.sequence], instance.parameters.min_stay
        if isinstance(service, Departure):
            begin, end = service.time - least_stay, service.time
        elif service.time < sum(instance.site.resources[group].travel_time for group in sequence):
            return {}
        else:
            begin, end = service.time, min(service.time + least_stay, instance.horizon_end)
        lengths = self.fitting(possible_categories(instance, service), sequence, ways)
        return {name: length for name, length in lengths.items() if not self.closures[name].overlap(begin, end)}

    def _fitting(
        self, categories: frozenset[str], sequence: tuple[str, ...], ways: tuple[SequenceWay, ...]
    ) -> dict[str, int]:
        resources = self.instance.site.resources
        categories = categories.intersection(*(resources[group].categories for group in sequence))
        lengths = {}
        for name in (platform for way in ways for platform in way.platforms.values()):
            if allowed := categories & resources[name].categories:
                length = min(self.instance.categories[category].length for category in allowed)
                if length <= (resources[name].length or 0):
                    lengths[name] = length
        return lengths
