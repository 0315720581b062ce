"""Where a train can be shunted to, by the routes and the running directions."""

from collections.abc import Iterator

import networkx as nx

from gare.builder.layout import OTHER_SIDE
from gare.model import Gate, Kind, Running, Site


def reached_from(site: Site, starts: list[str]) -> dict[str, set[object]]:
    """For each of these tracks, a set that has the names of all which it leads to. A train reverses where it stops."""
    graph = nx.DiGraph(_edges(site))
    graph.add_nodes_from(starts)
    return {name: nx.descendants(graph, name) for name in starts}


def _edges(site: Site) -> Iterator[tuple[object, object]]:
    """Between tracks, the gates by which throats are entered, and the sides of throats that have no route table."""

    def node(gate: Gate) -> object:
        return gate if site.resources[gate.resource].kind is Kind.TRACK_GROUP else gate.resource

    routed = site.routed_groups()
    for gate, beyond in site.gates.items():
        if beyond and node(gate) is not gate:
            yield gate.resource, node(beyond)
        elif beyond and gate.resource not in routed:
            if site.allows(gate, Running.IN):
                yield gate, (gate.resource, OTHER_SIDE[gate.side])
            if site.allows(gate, Running.OUT):
                yield (gate.resource, gate.side), node(beyond)
    for route in site.routes.values():
        if beyond := site.gates[route.destination]:
            yield route.origin, node(beyond)
