"""The rails round the station, node by node."""

import re
from collections import defaultdict
from itertools import count, pairwise
from math import ceil, cos, radians
from typing import NamedTuple

from gare.builder.geometry import KM_A_DEGREE, Point
from gare.survey.extract import Extract, Tags
from gare.survey.place import Place

REACH = 15_000  # metres from the station to which its lines are followed
CLOSE, STEP = 1_000, 20  # within the first, a node is put in every so many metres, for measuring along platforms
USUAL_SPEED, YARD_SPEED = 40, 25  # km/h, where none is mapped


class Rail(NamedTuple):
    """From one node to the next."""

    tags: Tags
    is_forward: bool  # in its way's direction

    @property
    def sense(self) -> int | None:
        """1 with the usual direction of running, -1 against it, 0 if that is both. None if it is not mapped."""
        word = self.tags.get("railway:preferred_direction") or self.tags.get("oneway", "")
        sense = {"forward": 1, "yes": 1, "backward": -1, "-1": -1, "both": 0}.get(word)
        return sense and (sense if self.is_forward else -sense)

    @property
    def speed(self) -> float:
        """In metres a second."""
        mapped = re.match(r"([1-9][0-9]{0,2}) ?(mph)?", self.tags.get("maxspeed", ""))
        usual = YARD_SPEED if self.tags.get("service") in ("yard", "spur") else USUAL_SPEED
        return (int(mapped[1]) * (1.609 if mapped[2] else 1) if mapped else usual) / 3.6


class PlatformOutline(NamedTuple):
    places: list[complex]
    tags: Tags


class Rails:
    def __init__(self, extract: Extract, place: Place) -> None:
        self.centre = place.centre
        self.tags = {key: node.tags for key, node in extract.nodes.items()}
        ways = [way for way in extract.ways if way.tags["railway"] in (place.mode, "platform", "platform_edge")]
        located = ((key, self.project(point)) for key, point in extract.locate({n for way in ways for n in way.nodes}))
        self.places = {key: at for key, at in located if abs(at) < REACH}
        self.links: defaultdict[int, dict[int, Rail]] = defaultdict(dict)
        self.cut_off: set[int] = set()  # the nodes beyond which a way goes on, but not the extract
        self.outlines: list[PlatformOutline] = []
        self._new_ids = count(2**62)
        for nodes, tags in ways:
            if tags["railway"] == place.mode:
                for one, other in pairwise(nodes):
                    self._lay(one, other, tags)
            elif (
                len(places := [self.places[n] for n in nodes if n in self.places]) > 1 and min(map(abs, places)) < CLOSE
            ):
                self.outlines.append(PlatformOutline(places, tags))

    def project(self, point: Point) -> complex:
        east = ((point.longitude - self.centre.longitude + 180) % 360 - 180) * cos(radians(self.centre.latitude))
        return 1000 * KM_A_DEGREE * complex(east, point.latitude - self.centre.latitude)

    def tag(self, node: int, key: str) -> str:
        return self.tags.get(node, {}).get(key, "")

    def _lay(self, one: int, other: int, tags: Tags) -> None:
        if one not in self.places or other not in self.places:
            self.cut_off.update((one, other))
            return
        start, span = self.places[one], self.places[other] - self.places[one]
        pieces = ceil(abs(span) / STEP) if min(abs(start), abs(start + span), abs(start + span / 2)) < CLOSE else 1
        between = {next(self._new_ids): start + span * piece / pieces for piece in range(1, pieces)}
        self.places |= between
        for first, second in pairwise((one, *between, other)) if one != other else ():
            self.links[first][second], self.links[second][first] = Rail(tags, True), Rail(tags, False)
