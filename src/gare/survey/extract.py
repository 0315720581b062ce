"""The railway of an extract. It is read in several passes, so that nothing else is held."""

import os
from array import array
from collections.abc import Collection, Iterator, Mapping
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

import osmium

from gare.builder.geometry import Point
from gare.errors import Fault, InputError
from gare.io.faults import shown

TRACKS = ("rail", "narrow_gauge", "light_rail", "subway", "monorail", "tram")  # the first that a station has counts
NAMES = ("name", "official_name", "alt_name", "short_name", "uic_name", "name:en")
ENDINGS = (".osm", ".pbf", ".osm.gz", ".osm.bz2")
Tags = Mapping[str, str]

_KEPT = {
    *NAMES,
    *"railway public_transport service usage ref local_ref maxspeed oneway station layer area".split(),
    *"train tram subway light_rail bus".split(),
    *(f"railway:{key}" for key in "switch turnout_side track_ref preferred_direction".split()),
    *(f"railway:signal:{key}" for key in ("main", "combined")),
}
_IDS_A_PASS = 2**30  # osmium's filter takes a bit for each id in the range that it covers


class OsmNode(NamedTuple):
    point: Point
    tags: Tags


class OsmWay(NamedTuple):
    nodes: "array[int]"
    tags: Tags


class Extract:
    def __init__(self, path: Path) -> None:
        self.path = path
        if not os.path.isfile(path):
            raise InputError(Fault("cannot be read: there is no such file", str(path)))
        if not path.name.lower().endswith(ENDINGS):
            raise InputError(
                Fault("it is not an OpenStreetMap extract: its name must end in .osm.pbf or .osm", str(path))
            )
        self.nodes = {  # points, signals, stops and so on
            each.id: OsmNode(Point(each.lat, each.lon), _tags(each))
            for each in self._read(osmium.osm.NODE, osmium.filter.KeyFilter("railway", "public_transport"))
            if each.location.valid() and ("railway" in each.tags or _is_rail_stop(each.tags))
        }
        self.ways = [
            OsmWay(array("q", (node.ref for node in each.nodes)), _tags(each))
            for each in self._read(osmium.osm.WAY, osmium.filter.KeyFilter("railway"))
            if each.tags["railway"] in (*TRACKS, "platform", "platform_edge", "station")
        ]
        self.ways += self._outlines_of_platforms()

    def locate(self, ids: Collection[int]) -> Iterator[tuple[int, Point]]:
        """Those that the extract has. An editor gives new nodes ids below 0, which the filter does not take."""
        for batch, group in groupby(sorted(ids), lambda each: max(-1, each // _IDS_A_PASS)):
            wanted = set(group)
            for each in self._read(osmium.osm.NODE, *([osmium.filter.IdFilter(wanted)] if batch >= 0 else [])):
                if each.id in wanted and each.location.valid():
                    yield each.id, Point(each.lat, each.lon)

    def _outlines_of_platforms(self) -> list[OsmWay]:
        """A platform with stairs in it is a relation, whose ways have no tags."""
        tags = {
            member.ref: _tags(each) | {"area": "yes"}
            for each in self._read(osmium.osm.RELATION, osmium.filter.TagFilter(("railway", "platform")))
            for member in each.members
            if member.type == "w" and member.role != "inner" and member.ref > 0
        }
        ways = self._read(osmium.osm.WAY, osmium.filter.IdFilter(tags)) if tags else ()
        return [OsmWay(array("q", (node.ref for node in each.nodes)), tags[each.id]) for each in ways]

    def _read(self, kind: Any, *filters: Any) -> Iterator[Any]:
        """By its whole path, since osmium would fetch a name that looks like an address."""
        form = "pbf" if self.path.suffix.lower() == ".pbf" else "osm" + self.path.name.lower().rpartition(".osm")[2]
        try:
            objects = osmium.FileProcessor(osmium.io.File(str(self.path.absolute()), form), kind)
            for each in filters:
                objects.with_filter(each)
            yield from objects
        except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
            raise InputError(
                Fault(f"it is not a sound OpenStreetMap extract: {shown(str(error))}", str(self.path))
            ) from None


def _is_rail_stop(tags: Any) -> bool:
    is_other = any(tags.get(mode) == "yes" for mode in ("bus", "trolleybus", "ferry"))
    return tags.get("public_transport") in ("stop_position", "station") and (tags.get("train") == "yes" or not is_other)


def _tags(each: Any) -> dict[str, str]:
    return {key: value for key, value in each.tags if key in _KEPT}


def is_stop(tags: Tags) -> bool:
    """A node on a track, where trains stop."""
    return tags.get("railway") in ("stop", "tram_stop") or tags.get("public_transport") == "stop_position"
