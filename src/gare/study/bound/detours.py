"""The least time that a train spends away from the platforms, if it shunts or is maintained."""

from math import inf
from typing import NamedTuple

import networkx

from gare.model import Instance, Kind
from gare.study.wear import Wear

_PLATFORM_EXIT, _PLATFORM_ENTRY = "from", "to"


class Detours(NamedTuple):
    """In seconds, on an empty site. Infinite if there is no way."""

    shunt: float  # from leaving a platform to entering one
    out: dict[Wear, float]  # from leaving a platform to entering a facility of this type
    back: dict[Wear, float]  # and from leaving that to entering a platform


def find_detours(instance: Instance) -> Detours:
    graph, resources = _passages(instance), instance.site.resources
    after = networkx.single_source_dijkstra_path_length(graph, _PLATFORM_EXIT)
    before = networkx.single_source_dijkstra_path_length(graph.reverse(), _PLATFORM_ENTRY)

    def nearest(times: dict[object, float], wear: Wear, passage: str) -> float:
        facilities = (name for name, resource in resources.items() if resource.maintenance == wear)
        return min((times.get((name, side, passage), inf) for name in facilities for side in "AB"), default=inf)

    return Detours(
        after.get(_PLATFORM_ENTRY, inf),
        {wear: nearest(after, wear, "in") for wear in Wear},
        {wear: nearest(before, wear, "out") for wear in Wear},
    )


def _passages(instance: Instance) -> networkx.DiGraph:
    """A node is a resource, one of its sides, and "in" or "out". An edge's weight is its least time."""
    parameters, graph = instance.parameters, networkx.DiGraph()
    graph.add_nodes_from((_PLATFORM_EXIT, _PLATFORM_ENTRY))
    for name, resource in instance.site.resources.items():
        for side, other in ("AB", "BA"):
            if resource.kind is Kind.TRACK_GROUP:
                graph.add_edge((name, side, "in"), (name, other, "out"), weight=resource.travel_time)
                continue
            reversal = max(parameters.min_stay, parameters.reversal_time)
            graph.add_edge((name, side, "in"), (name, other, "out"), weight=parameters.min_stay)
            graph.add_edge((name, side, "in"), (name, side, "out"), weight=reversal)
            if resource.kind is Kind.PLATFORM:
                graph.add_edge(_PLATFORM_EXIT, (name, side, "out"), weight=0)
                graph.add_edge((name, side, "in"), _PLATFORM_ENTRY, weight=0)
    for gate, beyond in instance.site.gates.items():
        if beyond:
            graph.add_edge((gate.resource, gate.side, "out"), (beyond.resource, beyond.side, "in"), weight=0)
    return graph
