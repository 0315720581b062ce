"""Resource groups: resources of one kind with the same neighbours (the paper's equation 38)."""

from collections import defaultdict

from gare.model import Site


def resource_groups(site: Site) -> list[tuple[str, ...]]:
    """The groups and their members, both in the site's order. Which side is called A makes no difference."""
    neighbours: dict[tuple[str, str], set[tuple[str, str]]] = defaultdict(set)
    for gate, neighbour in site.gates.items():
        if neighbour:
            neighbours[gate.resource, gate.side].add((neighbour.resource, neighbour.side))
    groups: dict[object, list[str]] = defaultdict(list)
    for name, resource in site.resources.items():
        groups[resource.kind, frozenset(frozenset(neighbours[name, side]) for side in "AB")].append(name)
    return [tuple(members) for members in groups.values()]
