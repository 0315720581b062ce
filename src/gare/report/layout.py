"""A layered drawing of the site from its gates alone: trains run left and right, and gates keep their order."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from statistics import covariance, fmean

import networkx as nx

from gare.model import Gate, Kind, Resource, Site

ORDERING_SWEEPS = 5  # odd, so that the last runs left to right
SWEEPS = 15
GAP = 1.6  # between two boxes of a column; the unit is the distance between two tracks
LEAST_HEIGHT = 2

Link = tuple[Gate, Gate]


@dataclass(eq=False)
class Box:
    """Parallel tracks, a yard, a track group or, with no resources, wires that only pass through a column."""

    resources: list[Resource]
    height: float
    ports: dict[Hashable, float]  # below its middle
    column: int = 0
    middle: float = 0.0
    sense: int = 1  # -1 if it is drawn upside down
    wired: list[tuple[Hashable, "Box", Hashable]] = field(default_factory=list)

    def level(self, port: Hashable) -> float:
        return self.middle + self.sense * self.ports[port]


class Layout:
    def __init__(self, site: Site) -> None:
        self.site = site
        self.gates: dict[str, list[Gate]] = defaultdict(list)
        for gate in sorted(site.gates):
            self.gates[gate.resource].append(gate)
        self._b_side = self._orient()
        self.boxes = list(self._boxes())
        self.box_of = {resource.id: box for box in self.boxes for resource in box.resources}
        links = [(a, b) for a, b in site.gates.items() if b and (-self.hand(a), a) < (-self.hand(b), b)]
        self._assign_columns(links)
        self.wires = dict(self._wires(links))  # the boxes that each link passes through
        self._assign_levels()

    def hand(self, gate: Gate) -> int:
        """1 if the gate is on the right of its resource, -1 on the left."""
        return self._b_side[gate.resource] * (1 if gate.side == "B" else -1)

    def _orient(self) -> dict[str, int]:
        """Turn each resource so that linked gates face each other, as far as the site's loops allow."""
        b_side: dict[str, int] = {}
        for root in sorted(self.site.resources.values(), key=lambda resource: resource.kind is not Kind.TRACK_GROUP):
            pending = [] if root.id in b_side else [root.id]
            b_side.setdefault(root.id, 1)
            for name in pending:
                for gate in self.gates[name]:
                    if (other := self.site.gates[gate]) and other.resource not in b_side:
                        b_side[other.resource] = b_side[name] * (-1 if gate.side == other.side else 1)
                        pending.append(other.resource)
        return b_side

    def _boxes(self) -> Iterator[Box]:
        parallel = defaultdict(list)
        for resource in self.site.resources.values():
            gates = sorted(self.gates[resource.id], key=self.hand)
            if resource.kind.is_individual_track:
                ends = [(self.hand(gate), other) for gate in gates if (other := self.site.gates[gate])]
                between = tuple((hand, other.resource) for hand, other in ends)
                parallel[resource.kind, between].append(([other.position for _, other in ends], resource))
            else:
                sides = [[gate for gate in gates if gate.side == side] for side in "AB"]
                ports: dict[Hashable, float] = {resource.id: 0.0}
                for side in sides:
                    ports.update(zip(side, _spread(len(side)), strict=True))
                yield Box([resource], max(LEAST_HEIGHT, *map(len, sides)), ports)
        for members in parallel.values():
            tracks = [track for _, track in sorted(members, key=lambda member: member[0])]
            levels = zip(tracks, _spread(len(tracks)), strict=True)
            yield Box(tracks, len(tracks), {p: level for t, level in levels for p in (t.id, *self.gates[t.id])})

    def _assign_columns(self, links: list[Link]) -> None:
        """Each box right of all that lead to it. A link that closes a loop does not count."""
        graph = nx.DiGraph()
        graph.add_nodes_from(self.boxes)
        for a, b in links:
            left, right = self.box_of[a.resource], self.box_of[b.resource]
            if self.hand(a) > self.hand(b) and not graph.has_edge(left, right) and not nx.has_path(graph, right, left):
                graph.add_edge(left, right)
        order = list(nx.topological_sort(graph))
        for box in order:
            box.column = max((before.column + 1 for before in graph.predecessors(box)), default=0)
        for box in reversed(order):
            if graph.out_degree(box) > graph.in_degree(box):
                box.column = min(after.column for after in graph.successors(box)) - 1

    def _wires(self, links: list[Link]) -> Iterator[tuple[Link, list[Box]]]:
        bundles = defaultdict(list)
        for a, b in links:
            bundles[self.box_of[a.resource], self.box_of[b.resource], self.hand(a) > self.hand(b)].append((a, b))
        for (left, right, facing), bundle in bundles.items():
            bundle.sort(key=lambda link: left.ports[link[0]])
            ports: dict[Hashable, float] = dict(zip(bundle, _spread(len(bundle)), strict=True))
            between = [Box([], len(bundle), ports, column) for column in range(left.column + 1, right.column) if facing]
            self.boxes += between
            for link in bundle:
                hops: list[tuple[Box, Hashable]] = [(left, link[0]), *((b, link) for b in between), (right, link[1])]
                for (one, port), (other, other_port) in pairwise(hops):
                    one.wired.append((port, other, other_port))
                    other.wired.append((other_port, one, port))
                yield link, between

    def _assign_levels(self) -> None:
        """Grow outwards from the tallest box, then sweep the columns to and fro, straightening the wires."""
        placed: set[Box] = set()
        for root in sorted(self.boxes, key=lambda box: -box.height):
            pending = [root]
            for box in pending:
                if box not in placed:
                    _straighten(box, placed)
                    placed.add(box)
                    pending += [other for _, other, _ in box.wired]
        columns = defaultdict(list)
        for box in self.boxes:
            columns[box.column].append(box)
        for sweep in range(SWEEPS):
            way = -1 if sweep % 2 else 1
            for _, boxes in sorted(columns.items(), reverse=way < 0):
                for box in boxes:
                    _straighten(box, placed)
                if sweep < ORDERING_SWEEPS:
                    boxes.sort(key=partial(_barycentre, way=way))
                _separate(boxes)


def _spread(count: int) -> list[float]:
    return [index - (count - 1) / 2 for index in range(count)]


def _straighten(box: Box, placed: set[Box]) -> None:
    """Turn and move a box to meet its placed neighbours."""
    bundles = defaultdict(list)
    for port, other, theirs in box.wired:
        if other in placed:
            bundles[other].append((box.ports[port], other.level(theirs)))
    ends = [end for bundle in bundles.values() for end in bundle]
    if not ends:
        return
    # An untwisted bundle counts first: whole neighbours can still change places.
    box.sense = -1 if (sum(map(_agreement, bundles.values())) or _agreement(ends)) < 0 else 1
    own, pull = (fmean(levels) for levels in zip(*ends, strict=True))
    box.middle = pull - box.sense * own


def _barycentre(box: Box, way: int) -> float:
    """The mean level of the wires that come from the columns already swept."""
    levels = [other.level(port) for _, other, port in box.wired if way * other.column < way * box.column]
    return fmean(levels) if levels else box.middle


def _agreement(ends: list[tuple[float, float]]) -> float:
    """Positive if wires mostly keep their order from one end to the other."""
    return round(covariance(*zip(*ends, strict=True)), 6) if len(ends) > 1 else 0


def _separate(boxes: list[Box]) -> None:
    """Move the boxes of a column, in this order, as little as keeps them apart (pooling adjacent violators)."""
    offsets = [0.0]
    for above, below in pairwise(boxes):
        offsets.append(offsets[-1] + (above.height + below.height) / 2 + GAP)
    pools: list[list[float]] = []
    for box, offset in zip(boxes, offsets, strict=True):
        pools.append([box.middle - offset])
        while len(pools) > 1 and fmean(pools[-2]) > fmean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    shifts = (shift for pool in pools for shift in [fmean(pool)] * len(pool))
    for box, offset, shift in zip(boxes, offsets, shifts, strict=True):
        box.middle = shift + offset
