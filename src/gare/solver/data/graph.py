"""The connector graph, derived from the gates alone."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

from gare.model import Gate, Instance, Kind, Running, ThroatRoute
from gare.solver.data.constants import FOREVER, MASK_BITS, SERVICES, SIDES
from gare.solver.data.groups import resource_groups
from gare.solver.data.network import Group, Stop

T = TypeVar("T")
Link = tuple[Gate | None, Gate | None]  # the gate left and the gate entered; None is outside the site
MOST_TRAINS = 1 << 17  # stands for no limit, and keeps a load's count of trains under METRE
ROOM_OF_YARD = 40  # a larger yard is no more attractive


class Port(NamedTuple):
    """One side of a group of stops, or of a track group given by its number."""

    node: Group | int
    side: int


class Connector(NamedTuple):
    """The links from one port to another. Connectors `i` and `i ^ 1` are each other's reverse."""

    tail: Port
    head: Port
    links: tuple[Link, ...]


class RoutedLinks(NamedTuple):
    """A listed route, with the numbers of the links by which it enters and leaves its track group."""

    entry: int
    exit: int
    route: ThroatRoute


class Graph:
    def __init__(self, instance: Instance) -> None:
        self.site = instance.site
        self.track_groups = [r for r in self.site.resources.values() if r.kind is Kind.TRACK_GROUP]
        self.track_group_index = {resource.id: index for index, resource in enumerate(self.track_groups)}
        self.gates: dict[str, list[Gate]] = defaultdict(list)
        for gate in sorted(self.site.gates):
            self.gates[gate.resource].append(gate)
        self.places, self.widths = self._number_gates(instance)
        self.boundary = Group(-1, False, True, 0)
        self.groups: list[Group] = []
        self.stops: dict[str, Stop] = {}
        for names in resource_groups(self.site):
            self._add_groups(names, instance.parameters.max_dwell)
        self.connectors = list(self._connectors())
        self.leaving: dict[Port, list[int]] = defaultdict(list)
        self.connector_of: dict[Link, tuple[int, int]] = {}  # and the link's number in it
        for index, connector in enumerate(self.connectors):
            self.leaving[connector.tail].append(index)
            self.connector_of |= {link: (index, number) for number, link in enumerate(connector.links)}
        for node, side in self.leaving:
            if isinstance(node, Group):
                node.first_side, node.last_side = min(node.first_side, side), max(node.last_side, side)
        self.routed = {self.track_group_index[name] for name in self.site.routed_groups()}
        self.routes: dict[tuple[int, int], list[RoutedLinks]] = defaultdict(list)  # by the connectors before and after
        for route in self.site.routes.values():
            before, entry = self.connector_of[self.site.gates[route.origin], route.origin]
            after, exit_ = self.connector_of[route.destination, self.site.gates[route.destination]]
            self.routes[before, after].append(RoutedLinks(entry, exit_, route))

    def is_open(self, connector: int) -> bool:
        """False if its links are one-way tracks, and it goes against them."""
        left, entered = self.connectors[connector].links[0]
        site = self.site
        return (not left or site.allows(left, Running.OUT)) and (not entered or site.allows(entered, Running.IN))

    def crossing_times(self, before: int, after: int) -> list[int]:
        """Of the track group between two connectors. There is none if its route table does not join them."""
        group = self.connectors[before].head.node
        assert isinstance(group, int)
        if group not in self.routed:
            return [self.track_groups[group].travel_time]
        return sorted({each.route.travel_time for each in self.routes.get((before, after), ())})

    def port(self, gate: Gate | None) -> Port:
        if gate is None:
            return Port(self.boundary, 1)
        if stop := self.stops.get(gate.resource):
            return Port(stop.group, SIDES[gate.side] * stop.turned)
        return Port(self.track_group_index[gate.resource], SIDES[gate.side])

    def width(self, gate: Gate) -> int:
        """How many places there are on this gate's side of its track group."""
        return self.widths[self.port(gate)]

    def _number_gates(self, instance: Instance) -> tuple[dict[Gate, int], dict[Port, int]]:
        """Number each side of each track group from 0, imposed moves' gates included."""
        imposed = {gate for move in instance.imposed_moves for gate in (move.origin, move.destination)}
        sense = self._senses()
        places: dict[Gate, int] = {}
        widths: dict[Port, int] = defaultdict(int)
        gates = (gate for gate in {*self.site.gates, *imposed} if gate.resource in sense)
        for gate in sorted(gates, key=lambda gate: sense[gate.resource] * gate.position):
            port = Port(self.track_group_index[gate.resource], SIDES[gate.side])
            places[gate] = widths[port]
            widths[port] += 1
        return places, widths

    def _senses(self) -> dict[str, int]:
        """-1 for the track groups to number backwards, so that the low gates lie on one side all along a corridor."""
        sense: dict[str, int] = {}
        for root in self.track_group_index:
            pending = [] if root in sense else [root]
            sense.setdefault(root, 1)
            for name in pending:
                facing: dict[str, list[int]] = defaultdict(list)
                for gate in self.gates[name]:
                    if (other := self.site.gates[gate]) and other.resource in self.track_group_index:
                        facing[other.resource].append(other.position)
                for neighbour, positions in facing.items():
                    if neighbour not in sense and len(positions) > 1:
                        sense[neighbour] = sense[name] * (1 if positions[0] < positions[-1] else -1)
                        pending.append(neighbour)
        return sense

    def _add_groups(self, names: Sequence[str], max_dwell: int) -> None:
        kind = self.site.resources[names[0]].kind
        if kind is Kind.TRACK_GROUP:
            return
        for members in _chunks(names, 1 if kind is Kind.YARD else MASK_BITS):
            platform = kind is Kind.PLATFORM
            group = Group(
                len(self.groups), platform, kind is Kind.YARD, min(max_dwell, FOREVER) if platform else FOREVER
            )
            self.groups.append(group)
            for name in members:
                resource = self.site.resources[name]
                turned = 1 if self._side_a(name) == self._side_a(members[0]) else -1
                length = 1 << 40 if resource.length is None else resource.length
                capacity = MOST_TRAINS if resource.capacity is None else min(resource.capacity, MOST_TRAINS)
                service = SERVICES.get(resource.maintenance or "", 0)
                stop = self.stops[name] = Stop(name, len(self.stops), group, turned, length, capacity, service)
                stop.most_trains = min(resource.trains or 0, MOST_TRAINS)
                group.stops.append(stop)
                group.room += min(capacity, ROOM_OF_YARD) / 2 if group.wide else 0.1 if platform else 1
                group.serving[0] |= stop.bit
                group.serving[service] |= stop.bit

    def _side_a(self, name: str) -> set[tuple[str, str]]:
        neighbours = (self.site.gates[gate] for gate in self.gates[name] if gate.side == "A")
        return {(gate.resource, gate.side) for gate in neighbours if gate}

    def _connectors(self) -> Iterator[Connector]:
        bundles: dict[tuple[Port, Port, object], list[Link]] = defaultdict(list)
        for gate, neighbour in self.site.gates.items():
            tail, head, use = self.port(gate), self.port(neighbour), self._use(gate, neighbour)
            if (head, tail, use) not in bundles and (neighbour or gate.resource in self.track_group_index):
                bundles[tail, head, use].append((gate, neighbour))
        for (tail, head, _), bundle in bundles.items():
            for links in _chunks(sorted(bundle, key=self._link_order), MASK_BITS):
                yield Connector(tail, head, tuple(links))
                yield Connector(head, tail, tuple((entered, left) for left, entered in links))

    def _use(self, gate: Gate, neighbour: Gate | None) -> object:
        """Links are bundled only if a train may take any of them: they are of one line, and run in one direction."""
        if neighbour is None and self.site.routes:
            return gate  # such a site has no lanes to slide on, so a corridor may as well say which track it takes
        tracks = ((end.resource, self.site.line_tracks.get(end)) for end in (gate, neighbour) if end)
        return frozenset((resource, track.line, track.direction) for resource, track in tracks if track)

    def _link_order(self, link: Link) -> tuple[int, int]:
        """By member where the link leads to one track of a group; otherwise from low to high."""
        gates = [gate for gate in link if gate]
        member = max(self.stops[gate.resource].member if gate.resource in self.stops else 0 for gate in gates)
        return member, next((self.places[gate] for gate in gates if gate in self.places), 0)


def _chunks(items: Sequence[T], size: int) -> Iterator[Sequence[T]]:
    return (items[start : start + size] for start in range(0, len(items), size))
