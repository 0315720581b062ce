"""Where a corridor's links meet the sides of its track groups. A *place* is a gate's number along one such side."""

from bisect import bisect_left
from typing import Any

from gare.model import Gate, ImposedMove
from gare.solver.data.constants import BITS, MASK_BITS, MOST_CONNECTORS, SIDES
from gare.solver.data.graph import Connector, Graph
from gare.solver.data.network import Corridor, Group, Step

MEMO_SLOTS = 128  # a power of two


class GateRow:
    """The gates by which the links of one connector meet one side of a track group. A set of links is a bit mask.

    The links are *lanes* if a train may take any of them and they lie side by side, link 0 at the lowest place.
    """

    def __init__(self, places: list[int], width: int, are_lanes: bool) -> None:
        ordered = sorted(places)
        self.count = len(places)
        self.are_lanes = are_lanes
        self.lowest_place, self.highest_place = ordered[0], ordered[len(ordered) - 1]
        self.count_below = bytearray([bisect_left(ordered, place) for place in range(width + 1)])  # by place
        self.places = [0] * MASK_BITS  # by link
        self.lowest = [0] * (MASK_BITS + 1)  # by number: that many links, from the lowest place up
        for link in range(self.count):
            self.places[link] = places[link]
            self.lowest[link + 1] = self.lowest[link] | BITS[places.index(ordered[link])]


class Geometry:
    """Of one corridor. Its connectors are numbered from 0, at the origin, to `last`, at the target."""

    def __init__(self, index: int, width: int, is_from_wide: bool, is_to_wide: bool) -> None:
        self.index = index
        # At an end that is not wide, link i leads to member i of the group.
        self.is_from_wide = is_from_wide
        self.is_to_wide = is_to_wide
        self.last = 0
        self.shadow = 0  # from a move's start until it is in the way of no other
        self.steps: list[tuple[Step, GateRow, GateRow]] = []  # each track group, and where it is entered and left
        self.links = [0] * MOST_CONNECTORS  # by connector: all its links
        self.links[0] = sum(BITS[:width])
        self.lanes = [0] * MOST_CONNECTORS  # by connector: how many lanes it has, or 0
        self.overlaps: list[Any] = []  # by other geometry, as far as they have been needed
        # The same in short, for the others met last: how soon and how late after a move of ours one of theirs is near.
        self.memo_of = [-1] * MEMO_SLOTS
        self.memo_earliest = [0] * MEMO_SLOTS
        self.memo_latest = [0] * MEMO_SLOTS

    def add(self, step: Step, near: GateRow, far: GateRow) -> None:
        self.links[self.last], self.links[self.last + 1] = near.lowest[near.count], far.lowest[far.count]
        self.lanes[self.last], self.lanes[self.last + 1] = near.count * near.are_lanes, far.count * far.are_lanes
        self.steps.append((step, near, far))
        self.last += 1
        self.shadow = max(self.shadow, step.offset + step.travel + step.headway)


class Geometries:
    """Those of one site, each made when it is first needed."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.count = 0
        self.by_corridor: list[Geometry | None] = []
        self.imposed: dict[tuple[int, ...], Geometry] = {}
        self.rows: dict[int, GateRow] = {}  # by connector

    def of(self, corridor: Corridor) -> Geometry:
        geometry = self.by_corridor[corridor.index] if corridor.index < len(self.by_corridor) else None
        return self._make(corridor) if geometry is None else geometry

    def _make(self, corridor: Corridor) -> Geometry:
        chain = corridor.connectors
        width = len(self.graph.connectors[chain[0]].links)
        geometry = Geometry(self.count, width, corridor.origin.wide, corridor.target.wide)
        for at, step in enumerate(corridor.steps):
            geometry.add(step, self._row(chain[at] ^ 1), self._row(chain[at + 1]))
        self.count += 1
        self.by_corridor += [None] * (corridor.index + 1 - len(self.by_corridor))
        self.by_corridor[corridor.index] = geometry
        return geometry

    def of_imposed(self, move: ImposedMove) -> tuple[Geometry, bytes]:
        """One track group, between no stops, and the path by which an imposed move takes it."""
        graph = self.graph
        group, side = graph.track_group_index[move.origin.resource], SIDES[move.destination.side]
        near, far = divmod(graph.places[move.origin], MASK_BITS), divmod(graph.places[move.destination], MASK_BITS)
        key = group, side, near[0], far[0]
        if key not in self.imposed:
            resource = graph.track_groups[group]
            step = Step(group, side, 0, resource.travel_time, resource.headway)
            geometry = self.imposed[key] = Geometry(self.count, 1, True, True)
            geometry.add(step, self._every_gate(move.origin, near[0]), self._every_gate(move.destination, far[0]))
            self.count += 1
        return self.imposed[key], bytes([near[1], far[1]])

    def _every_gate(self, gate: Gate, part: int) -> GateRow:
        """Of those on this gate's side, as many as one mask holds."""
        width = self.graph.width(gate)
        return GateRow(list(range(part * MASK_BITS, min(width, (part + 1) * MASK_BITS))), width, False)

    def _row(self, index: int) -> GateRow:
        """Of a connector that leaves a track group."""
        if index not in self.rows:
            connector = self.graph.connectors[index]
            places = [self.graph.places[left] for left, _ in connector.links if left]
            self.rows[index] = GateRow(places, self.graph.widths[connector.tail], self._has_lanes(connector))
        return self.rows[index]

    def _has_lanes(self, connector: Connector) -> bool:
        """A link to an individual track decides where the train goes, so it is no lane."""
        if any(isinstance(port.node, Group) and not port.node.wide for port in (connector.tail, connector.head)):
            return False
        places = self.graph.places
        ends = ([places[gate] for gate in end if gate in places] for end in zip(*connector.links, strict=True))
        return all(end == sorted(end) for end in ends)
