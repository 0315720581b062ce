"""The rails as *stretches* of plain track between junctions, and the ways through each junction."""

import cmath
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from math import degrees

from gare.survey.rails import Rail, Rails

SHARPEST = 45  # degrees. Points turn a train by up to about 13, and a reversal is 167 or more.


@dataclass(eq=False)
class TrackStretch:
    """In one direction."""

    nodes: list[int]
    rails: list[Rail]
    lengths: list[float]
    back: "TrackStretch" = field(init=False)
    onward: list["TrackStretch"] = field(default_factory=list)  # the straightest first

    @property
    def length(self) -> float:
        return sum(self.lengths)

    def mostly(self, key: str) -> str:
        """The value of a tag along most of it."""
        metres: Counter[str] = Counter()
        for rail, length in zip(self.rails, self.lengths, strict=True):
            metres[rail.tags.get(key, "")] += round(length) + 1
        return metres.most_common(1)[0][0]

    def metres_with(self, sense: int) -> float:
        return sum(length for rail, length in zip(self.rails, self.lengths, strict=True) if rail.sense == sense)

    def seconds(self, metres: float | None = None) -> float:
        """To run it, or so much of it, at the mapped speed."""
        whole = sum(length / rail.speed for rail, length in zip(self.rails, self.lengths, strict=True))
        return whole if metres is None or metres >= self.length else whole * metres / self.length


class TrackNetwork:
    def __init__(self, rails: Rails, breaks: Collection[int] = ()) -> None:
        """Stretches also end at the `breaks`."""
        self.rails = rails
        self.leaving: defaultdict[int, list[TrackStretch]] = defaultdict(list)
        self.unknown_slips: set[int] = set()  # single slips whose curve is on a side that the map does not give
        ends = dict.fromkeys(node for node, links in rails.links.items() if len(links) != 2 or node in breaks)
        found: dict[tuple[int, int], TrackStretch] = {}
        for node in ends:
            for first in rails.links[node]:
                found[node, first] = self._follow(node, first, ends)
                self.leaving[node].append(found[node, first])
        for stretch in found.values():
            stretch.back = found[stretch.nodes[-1], stretch.nodes[-2]]
        for node in ends:
            for coming, going in sorted(self._ways_through(node), key=lambda way: abs(self.turn(*way))):
                coming.onward.append(going)

    def stretches(self) -> Iterator[TrackStretch]:
        return (stretch for own in self.leaving.values() for stretch in own)

    def is_junction(self, node: int) -> bool:
        return len(self.rails.links[node]) > 2

    def is_diamond(self, node: int) -> bool:
        """Four rails that meet are a plain crossing, unless they are mapped as points."""
        is_points = self.rails.tag(node, "railway") == "switch" or self.rails.tag(node, "railway:switch")
        return (
            len(self.leaving[node]) == 4
            and not is_points
            and all(len(self._facing(each)) == 2 for each in self.leaving[node])
        )

    def turn(self, coming: TrackStretch, going: TrackStretch) -> float:
        """In degrees, to the left."""
        before, at, after = (self.rails.places[node] for node in (*coming.nodes[-2:], going.nodes[1]))
        return degrees(cmath.phase((after - at) * (at - before).conjugate()))

    def name_of(self, node: int) -> str:
        """Of a junction, by its mapped number or else its id."""
        number = re.sub(r"\W+", "-", self.rails.tag(node, "ref")).strip("-")[:20] or f"n{abs(node)}"
        return ("X" if self.is_diamond(node) else "P") + number if number[0].isdigit() or number[0] == "n" else number

    def _follow(self, node: int, first: int, ends: Collection[int]) -> TrackStretch:
        links, places, nodes = self.rails.links, self.rails.places, [node, first]
        while nodes[-1] not in ends:
            nodes.append(next(each for each in links[nodes[-1]] if each != nodes[-2]))
        steps = list(pairwise(nodes))
        return TrackStretch(nodes, [links[a][b] for a, b in steps], [abs(places[b] - places[a]) for a, b in steps])

    def _facing(self, leg: TrackStretch) -> list[TrackStretch]:
        """The legs of its junction that lie on the other side."""
        return [each for each in self.leaving[leg.nodes[0]] if abs(self.turn(leg.back, each)) < SHARPEST]

    def _ways_through(self, node: int) -> list[tuple[TrackStretch, TrackStretch]]:
        legs = self.leaving[node]
        ways = [(one.back, other) for one, other in product(legs, legs) if other in self._facing(one)]
        is_single_slip = self.rails.tag(node, "railway:switch") == "single_slip"
        is_crossing = self.rails.tag(node, "railway") == "railway_crossing" or self.is_diamond(node)
        if len(legs) != 4 or not (is_single_slip or is_crossing):
            return ways
        # The straight ways join opposite legs, which are two apart going round the node.
        centre = self.rails.places[node]
        ring = sorted(legs, key=lambda leg: cmath.phase(self.rails.places[leg.nodes[1]] - centre))
        straight = [(ring[at].back, ring[(at + 2) % 4]) for at in range(4)]
        curves = [way for way in ways if way not in straight]
        return straight + (self._slip(node, curves) if is_single_slip else [])

    def _slip(
        self, node: int, curves: list[tuple[TrackStretch, TrackStretch]]
    ) -> list[tuple[TrackStretch, TrackStretch]]:
        """The side is that to which a train turns in the direction of the ways, which must agree on it."""
        side = {"left": 1, "right": -1}.get(self.rails.tag(node, "railway:turnout_side"), 0)
        forwards = [way for way in curves if way[0].rails[-1].is_forward and way[1].rails[0].is_forward]
        chosen = [way for way in forwards if side * self.turn(*way) > 0]
        if len(forwards) != 2 or len(chosen) != 1:
            self.unknown_slips.add(node)
            return []
        return [chosen[0], (chosen[0][1].back, chosen[0][0].back)]
