"""The ways from each line through the throats to the platforms."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import networkx as nx

from gare.builder.layout import OTHER_SIDE
from gare.builder.station import ApproachLine, WayIn
from gare.io.instance_file.layout import MAX_SEQUENCE
from gare.model import Gate, Kind, Running, Site


class Ways:
    def __init__(self, site: Site) -> None:
        self.site = site
        self.routes, self.routed = site.routes_by_ends(), site.routed_groups()
        self.gates: dict[tuple[str, str], list[Gate]] = defaultdict(list)  # by throat and side
        self.onward = {side: nx.DiGraph() for side in "AB"}  # from each throat to those that meet that side of it
        for gate, neighbour in site.gates.items():
            if self._is(gate, Kind.TRACK_GROUP):
                self.gates[gate.resource, gate.side].append(gate)
                self.onward[gate.side].add_node(gate.resource)
                if neighbour and self._is(neighbour, Kind.TRACK_GROUP):
                    time = site.resources[neighbour.resource].travel_time
                    self.onward[gate.side].add_edge(gate.resource, neighbour.resource, weight=time)

    def of(self, line: ApproachLine) -> ApproachLine:
        """A line has the quickest way, without reversing, to each throat that has platforms."""
        return replace(line, ways=tuple(self._ways(line)))

    def _ways(self, line: ApproachLine) -> Iterator[WayIn]:
        inward = OTHER_SIDE[line.side]
        for end, path in nx.single_source_dijkstra_path(self.onward[inward], line.throat).items():
            platforms = self._platforms({self.site.gates[gate] for gate in self.gates[end, inward]})
            if platforms and len(path) <= MAX_SEQUENCE:
                yield WayIn(tuple(path), platforms, self._open(line, path, True), self._open(line, path, False))

    def _open(self, line: ApproachLine, throats: Sequence[str], arrives: bool) -> frozenset[str]:
        """The platforms that a train can reach from the line, or leave for it. Either way it is followed inwards."""
        site, outer, inner = self.site, *(Running.IN, Running.OUT)[:: 1 if arrives else -1]
        at_boundary = (gate for gate in self.gates[line.throat, line.side] if site.gates[gate] is None)
        own = (gate for gate in at_boundary if gate not in site.line_tracks or site.line_tracks[gate].line == line.name)
        reached: set[Gate | None] = set(own)
        for throat in throats:
            near = [gate for gate in self.gates[throat, line.side] if gate in reached and site.allows(gate, outer)]
            far = (gate for gate in self.gates[throat, OTHER_SIDE[line.side]] if site.allows(gate, inner))
            reached = {site.gates[gate] for gate in far if any(self._joins(each, gate, arrives) for each in near)}
        return self._platforms(reached)

    def _joins(self, outer: Gate, inner: Gate, arrives: bool) -> bool:
        return outer.resource not in self.routed or ((outer, inner) if arrives else (inner, outer)) in self.routes

    def _platforms(self, gates: set[Gate | None]) -> frozenset[str]:
        return frozenset(gate.resource for gate in gates if gate and self._is(gate, Kind.PLATFORM))

    def _is(self, gate: Gate, kind: Kind) -> bool:
        return self.site.resources[gate.resource].kind is kind
