"""Corridors: the chains of connectors that a train crosses without stopping."""

import heapq
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from gare.model import ImposedMove, Instance
from gare.solver.constants import MASK_BITS, MOST_STEPS, SIDES
from gare.solver.station.graph import Connector, Graph, Port
from gare.solver.station.network import Comb, Corridor, Group, Step

ALTERNATIVES = 3  # chains kept from one side of a group to one connector
MOST_APPROACHES = 256  # chains kept at each track group of a sequence

Chain = tuple[int, ...]


class Corridors:
    def __init__(self, instance: Instance, graph: Graph) -> None:
        self.instance = instance
        self.graph = graph
        self.all: list[Corridor] = []
        self._imposed: dict[tuple[int, ...], Corridor] = {}
        self._made: dict[Chain, Corridor] = {}
        self._combs: dict[int, Comb] = {}
        self._shunts: dict[frozenset[int], list[Corridor]] = {}

    def along(self, chain: Chain) -> Corridor:
        """The one corridor over these connectors."""
        if chain not in self._made:
            back = tuple(index ^ 1 for index in reversed(chain))
            there, back_again = self._made[chain], self._made[back] = self._make(chain), self._make(back)
            there.reverse, back_again.reverse = back_again, there
        return self._made[chain]

    def shunts(self, track_groups: frozenset[int]) -> list[Corridor]:
        """The corridors between stops that use only these track groups."""
        if track_groups not in self._shunts:
            ports = (Port(group, side) for group in self.graph.groups for side in (-1, 1))
            chains = (chain for port in ports for chain in self._chains_from(port, track_groups))
            self._shunts[track_groups] = [self.along(chain) for chain in chains]
        return self._shunts[track_groups]

    def approaches(self, sequence: tuple[str, ...]) -> list[Corridor]:
        """The corridors from the boundary to platforms over these track groups, in this order."""
        graph = self.graph
        chains: list[Chain] = [(index,) for index in graph.leaving[graph.port(None)]]
        for name in sequence:
            entering = [chain for chain in chains if self._head(chain).node == graph.track_group_index[name]]
            chains = [longer for chain in entering[:MOST_APPROACHES] for longer in self._extensions(chain)]
        ends = ((chain, self._head(chain).node) for chain in chains)
        return [self.along(chain) for chain, node in ends if isinstance(node, Group) and node.platform]

    def imposed(self, move: ImposedMove) -> tuple[Corridor, list[int]]:
        """A corridor of one track group, between no stops, and the two links by which an imposed move takes it."""
        graph = self.graph
        group, side = graph.track_group_index[move.origin.resource], SIDES[move.destination.side]
        near, far = (divmod(graph.places[gate], MASK_BITS) for gate in (move.origin, move.destination))
        if (key := (group, side, near[0], far[0])) not in self._imposed:
            corridor = self._imposed[key] = Corridor(len(self.all), (), graph.boundary, 0, graph.boundary, 0, 1)
            self.all.append(corridor)
            resource = graph.track_groups[group]
            combs = self._every_gate(Port(group, -side), near[0]), self._every_gate(Port(group, side), far[0])
            corridor.add(Step(group, side, 0, resource.travel_time, resource.headway, *combs))
        return self._imposed[key], [near[1], far[1]]

    def _every_gate(self, port: Port, part: int) -> Comb:
        width = self.graph.widths[port]
        return Comb(list(range(part * MASK_BITS, min(width, (part + 1) * MASK_BITS))), width, False)

    def _head(self, chain: Chain) -> Port:
        return self.graph.connectors[chain[-1]].head

    def _extensions(self, chain: Chain) -> list[Chain]:
        node, side = self._head(chain)
        return [(*chain, index) for index in self.graph.leaving[Port(node, -side)]]

    def _chains_from(self, port: Port, track_groups: frozenset[int]) -> Iterator[Chain]:
        """Dijkstra's search, in which a connector may be reached a few times."""
        queue: list[tuple[int, Chain]] = [(0, (index,)) for index in self.graph.leaving[port]]
        visits: Counter[int] = Counter()
        while queue:
            time, chain = heapq.heappop(queue)
            visits[chain[-1]] += 1
            node = self._head(chain).node
            if visits[chain[-1]] > ALTERNATIVES or node is self.graph.boundary:
                continue
            if isinstance(node, Group):
                yield chain
            elif len(chain) > MOST_STEPS:
                continue
            elif node in track_groups and all(self.graph.connectors[index].tail.node != node for index in chain):
                for longer in self._extensions(chain):
                    heapq.heappush(queue, (time + self.graph.track_groups[node].travel_time, longer))

    def _make(self, chain: Chain) -> Corridor:
        first, last = self.graph.connectors[chain[0]], self.graph.connectors[chain[-1]]
        assert isinstance(first.tail.node, Group) and isinstance(last.head.node, Group)
        corridor = Corridor(
            len(self.all), chain, first.tail.node, first.tail.side, last.head.node, last.head.side, len(first.links)
        )
        self.all.append(corridor)
        corridor.turn = max(1, self.instance.parameters.min_stay, self.instance.parameters.reversal_time)
        admitted = set(self.instance.categories)
        for before, after in pairwise(chain):
            node, side = self.graph.connectors[after].tail
            assert isinstance(node, int)
            resource = self.graph.track_groups[node]
            near, far = self._comb(before ^ 1), self._comb(after)
            # A train that turns back must also keep its headway behind its own way in.
            corridor.turn = max(corridor.turn, resource.headway - 2 * corridor.duration)
            corridor.add(Step(node, side, corridor.duration, resource.travel_time, resource.headway, near, far))
            admitted &= resource.categories
        corridor.admits = bytearray(category in admitted for category in self.instance.categories)
        return corridor

    def _comb(self, index: int) -> Comb:
        """Of a connector that leaves a track group."""
        if index not in self._combs:
            connector = self.graph.connectors[index]
            places = [self.graph.places[left] for left, _ in connector.links if left]
            self._combs[index] = Comb(places, self.graph.widths[connector.tail], self._has_lanes(connector))
        return self._combs[index]

    def _has_lanes(self, connector: Connector) -> bool:
        """A link to an individual track decides where the train goes, so it is no lane."""
        if any(isinstance(port.node, Group) and not port.node.wide for port in (connector.tail, connector.head)):
            return False
        ends = (
            [self.graph.places[gate] for gate in end if gate in self.graph.places]
            for end in zip(*connector.links, strict=True)
        )
        return all(places == sorted(places) for places in ends)
