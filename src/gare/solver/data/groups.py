"""Resource groups: resources of one kind with the same neighbours (the paper's equation 38)."""

from collections import defaultdict

from gare.model import Site


def resource_groups(site: Site) -> list[tuple[str, ...]]:
    """The groups and their members, both in the site's order. Which side is called A makes no difference."""
    neighbours: dict[tuple[str, str], set[tuple[str, str]]] = defaultdict(set)
    for gate, neighbour in site.gates.items():
        if neighbour:
            neighbours[gate.resource, gate.side].add((neighbour.resource, neighbour.side))
    shunts = _shunting_routes(site)
    groups: dict[object, list[str]] = defaultdict(list)
    for name, resource in site.resources.items():
        sides = frozenset(frozenset(neighbours[name, side]) for side in "AB")
        groups[resource.kind, sides, frozenset(shunts[name])].append(name)
    return [tuple(members) for members in groups.values()]


def _shunting_routes(site: Site) -> dict[str, set[object]]:
    """By track. Ways are found between whole groups, so a route table must give all the members the same ones."""
    routes: dict[str, set[object]] = defaultdict(set)
    for route in site.routes.values():
        origin, destination = site.gates[route.origin], site.gates[route.destination]
        if origin and destination:
            routes[origin.resource].add(("to", route.destination, route.travel_time))
            routes[destination.resource].add(("from", route.origin, route.travel_time))
    return routes
