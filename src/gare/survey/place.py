"""Which place in the extract the user means."""

from typing import NamedTuple

from gare.builder.geometry import Point
from gare.builder.search_names import nearest_names, plain
from gare.builder.traffic import label, some
from gare.errors import Fault, InputError
from gare.io.faults import shown
from gare.survey.extract import NAMES, TRACKS, Extract, OsmNode, Tags, is_stop

WIDEST = 0.6  # km between two nodes of one station


class Place(NamedTuple):
    name: str
    centre: Point
    stops: dict[int, OsmNode]  # on its tracks
    mode: str  # the kind of those


def find_place(extract: Extract, wanted: str) -> Place:
    """By any of its names, or by the id of one of its nodes, as in `node/123`."""
    named = {key: node for key, node in extract.nodes.items() if _is_station(node.tags) and "name" in node.tags}
    areas = {way.nodes[0]: way.tags for way in extract.ways if way.nodes and way.tags["railway"] == "station"}
    chosen = next((node for key, node in named.items() if wanted.strip() == f"node/{key}"), None)
    name = plain(chosen.tags["name"] if chosen else wanted)
    found = {key: node for key, node in named.items() if name in _names(node.tags)}
    found |= {
        key: OsmNode(at, areas[key]) for key, at in extract.locate([k for k in areas if name in _names(areas[k])])
    }
    groups = _together(found)
    groups = [group for group in groups if any(node is chosen for node in group.values())] or groups
    groups = [group for group in groups if any(_has_trains(node.tags) for node in group.values())] or groups
    if not groups:
        names = {
            plain(tags["name"]): label(tags["name"])
            for tags in (*(n.tags for n in named.values()), *areas.values())
            if "name" in tags
        }
        near = some(shown(names[each]) for each in nearest_names(name, names))
        hint = f"the nearest are {near}" if near else f"it has {some(sorted(names.values())) or 'no stations'}"
        raise InputError(Fault(f"no station is called {shown(wanted)}; {hint}", str(extract.path)))
    if groups[1:]:
        told = (
            f"node/{key} at {node.point[0]:.4f}, {node.point[1]:.4f}" for g in groups for key, node in [*g.items()][:1]
        )
        raise InputError(
            Fault(
                f"{len(groups)} stations are called {shown(wanted)}; give --stop one of: {some(told)}",
                str(extract.path),
            )
        )
    return _place(extract, list(groups[0].values()))


def _place(extract: Extract, nodes: list[OsmNode]) -> Place:
    """Its stops are those nearby that have its name, or a longer form of it, or none."""
    nodes.sort(key=lambda node: not _has_trains(node.tags))
    names = {name for node in nodes for name in _names(node.tags)}

    def is_own(node: OsmNode) -> bool:
        own = plain(node.tags.get("name", ""))
        is_numbered = any(own.startswith(f"{name} ") and any(map(str.isdigit, own)) for name in names)
        return not own or own.isdigit() or is_numbered or not names.isdisjoint(_names(node.tags))

    near = {
        key: node
        for key, node in extract.nodes.items()
        if is_stop(node.tags) and node.point.km_to(nodes[0].point) < WIDEST
    }
    stops = {key: node for key, node in near.items() if is_own(node)}
    on = {way.tags["railway"]: None for way in extract.ways if not stops.keys().isdisjoint(way.nodes)}
    mode = next((each for each in TRACKS[:-1] if each in on), "rail" if _has_trains(nodes[0].tags) else "tram")
    on_track = {key for way in extract.ways if way.tags["railway"] == mode for key in stops.keys() & way.nodes}
    stops = {key: node for key, node in stops.items() if key in on_track}
    points = [node.point for node in stops.values() or nodes[:1]]
    centre = Point(*(sum(each) / len(points) for each in zip(*points, strict=True)))
    return Place(label(nodes[0].tags.get("name", "")), centre, stops, mode)


def _together(nodes: dict[int, OsmNode]) -> list[dict[int, OsmNode]]:
    groups: list[dict[int, OsmNode]] = []
    for key, node in nodes.items():
        near = (group for group in groups if any(node.point.km_to(other.point) < WIDEST for other in group.values()))
        if group := next(near, None):
            group[key] = node
        else:
            groups.append({key: node})
    return groups


def _is_station(tags: Tags) -> bool:
    return is_stop(tags) or tags.get("railway") in ("station", "halt") or tags.get("public_transport") == "station"


def _has_trains(tags: Tags) -> bool:
    is_railway = tags.get("railway") in ("station", "halt", "stop") and tags.get("station") not in TRACKS[2:]
    return tags.get("train") == "yes" or (is_railway and not any(tags.get(mode) == "yes" for mode in TRACKS[2:]))


def _names(tags: Tags) -> set[str]:
    return {plain(name) for key in NAMES for name in tags.get(key, "").split(";")} - {""}
