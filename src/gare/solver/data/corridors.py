"""Corridors: the chains of connectors that a train crosses without stopping."""

import heapq
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise, product

from gare.model import Instance
from gare.solver.data.constants import MOST_STEPS
from gare.solver.data.graph import Graph, Port
from gare.solver.data.network import Corridor, Group, Step

ALTERNATIVES = 3  # chains kept from one side of a group to one connector
MOST_APPROACHES = 256  # chains kept at each track group of a sequence
MOST_TIMINGS = 256  # corridors over one chain, which differ in the times of their routes

Chain = tuple[int, ...]


class Corridors:
    def __init__(self, instance: Instance, graph: Graph) -> None:
        self.instance = instance
        self.graph = graph
        self.all: list[Corridor] = []
        self._made: dict[tuple[Chain, tuple[int, ...]], Corridor] = {}
        self._shunts: dict[frozenset[int], list[Corridor]] = {}

    def along(self, chain: Chain, times: tuple[int, ...]) -> Corridor:
        """The one corridor over these connectors that takes these times on its track groups."""
        if (chain, times) not in self._made:
            back = _reversed(chain), times[::-1]
            there, back_again = self._made[chain, times], self._made[back] = self._make(chain, times), self._make(*back)
            there.reverse, back_again.reverse = back_again, there
        return self._made[chain, times]

    def shunts(self, track_groups: frozenset[int]) -> list[Corridor]:
        """The corridors between stops that use only these track groups."""
        if track_groups not in self._shunts:
            ports = (Port(group, side) for group in self.graph.groups for side in (-1, 1))
            chains = (chain for port in ports for chain in self._chains_from(port, track_groups))
            self._shunts[track_groups] = [corridor for chain in chains for corridor in self._open_along(chain, 1)]
        return self._shunts[track_groups]

    def approaches(self, sequence: str, sign: int) -> list[Corridor]:
        """The corridors from the boundary to platforms for an arrival (sign 1), or backwards for a departure (-1)."""
        graph, site = self.graph, self.instance.site
        entrances = ((index, graph.connectors[index].links[0][1]) for index in graph.leaving[graph.port(None)])
        chains: list[Chain] = [(index,) for index, gate in entrances if gate and site.is_on_line(gate, sequence)]
        for name in site.sequences[sequence][::sign]:
            entering = [chain for chain in chains if self._head(chain).node == graph.track_group_index[name]]
            chains = [longer for chain in entering[:MOST_APPROACHES] for longer in self._extensions(chain)]
        ends = (chain for chain in chains if isinstance(node := self._head(chain).node, Group) and node.platform)
        return [corridor for chain in ends for corridor in self._open_along(chain, sign)]

    def _open_along(self, chain: Chain, sign: int) -> Iterator[Corridor]:
        """Those that a train can take, or with sign -1 those whose reverse it can."""
        steps = pairwise(chain if sign > 0 else _reversed(chain))
        for times in islice(product(*(self.graph.crossing_times(*step) for step in steps)), MOST_TIMINGS):
            corridor = self.along(chain, times[::sign])
            if (corridor if sign > 0 else corridor.reverse).ends:
                yield corridor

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
            if not self.graph.is_open(chain[-1]):
                continue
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
                    if times := self.graph.crossing_times(*longer[-2:]):
                        heapq.heappush(queue, (time + times[0], longer))

    def _make(self, chain: Chain, times: tuple[int, ...]) -> Corridor:
        first, last = self.graph.connectors[chain[0]], self.graph.connectors[chain[-1]]
        assert isinstance(first.tail.node, Group) and isinstance(last.head.node, Group)
        corridor = Corridor(len(self.all), chain, first.tail.node, first.tail.side, last.head.node, last.head.side)
        self.all.append(corridor)
        corridor.turn = max(1, self.instance.parameters.min_stay, self.instance.parameters.reversal_time)
        admitted = set(self.instance.categories)
        for after, time in zip(chain[1:], times, strict=True):
            node, side = self.graph.connectors[after].tail
            assert isinstance(node, int)
            resource = self.graph.track_groups[node]
            # A train that turns back must also keep its headway behind its own way in.
            corridor.turn = max(corridor.turn, resource.headway - 2 * corridor.duration)
            corridor.add(Step(node, side, corridor.duration, time, resource.headway))
            admitted &= resource.categories
        corridor.admits = bytearray(category in admitted for category in self.instance.categories)
        corridor.abreast = corridor.steps[0].headway if times and len(first.links) > 1 else 0
        corridor.starts, corridor.ends = self._joined(chain, times)
        return corridor

    def _joined(self, chain: Chain, times: tuple[int, ...]) -> tuple[int, int]:
        """The links at its start and at its end that some way through it joins."""
        if not all(map(self.graph.is_open, chain)):
            return 0, 0
        tables = [
            {each[:2] for each in self.graph.routes.get(step, ()) if each.route.travel_time == time}
            if self.graph.connectors[step[0]].head.node in self.graph.routed
            else None
            for step, time in zip(pairwise(chain), times, strict=True)
        ]
        backwards = [table and {(exit_, entry) for entry, exit_ in table} for table in reversed(tables)]
        return _reached(backwards), _reached(tables)


def _reached(tables: list[set[tuple[int, int]] | None]) -> int:
    """The links that these track groups lead to, as a mask. One with no table leads from any to any."""
    links = -1
    for table in tables:
        if table is None:
            links = -1 if links else 0
        else:
            links = sum({1 << exit_ for entry, exit_ in table if links >> entry & 1})
    return links


def _reversed(chain: Chain) -> Chain:
    return tuple(index ^ 1 for index in reversed(chain))
