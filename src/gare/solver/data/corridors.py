"""Corridors: the chains of connectors that a train crosses without stopping."""

import heapq
from collections import Counter
from collections.abc import Iterator

from gare.model import Instance
from gare.solver.data.constants import MOST_STEPS
from gare.solver.data.graph import Graph, Port
from gare.solver.data.network import Corridor, Group, Step

ALTERNATIVES = 3  # chains kept from one side of a group to one connector
MOST_APPROACHES = 256  # chains kept at each track group of a sequence

Chain = tuple[int, ...]


class Corridors:
    def __init__(self, instance: Instance, graph: Graph) -> None:
        self.instance = instance
        self.graph = graph
        self.all: list[Corridor] = []
        self._made: dict[Chain, Corridor] = {}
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
        corridor = Corridor(len(self.all), chain, first.tail.node, first.tail.side, last.head.node, last.head.side)
        self.all.append(corridor)
        corridor.turn = max(1, self.instance.parameters.min_stay, self.instance.parameters.reversal_time)
        admitted = set(self.instance.categories)
        for after in chain[1:]:
            node, side = self.graph.connectors[after].tail
            assert isinstance(node, int)
            resource = self.graph.track_groups[node]
            # A train that turns back must also keep its headway behind its own way in.
            corridor.turn = max(corridor.turn, resource.headway - 2 * corridor.duration)
            corridor.add(Step(node, side, corridor.duration, resource.travel_time, resource.headway))
            admitted &= resource.categories
        corridor.admits = bytearray(category in admitted for category in self.instance.categories)
        return corridor
