"""The line tracks at the cut, grouped into lines, and where the rails beyond lead."""

import cmath
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gare.builder.traffic import listed_label
from gare.model import Running
from gare.survey.extract import is_stop
from gare.survey.network import TrackNetwork, TrackStretch
from gare.survey.paths import best_paths
from gare.survey.place import Place
from gare.survey.throats import SHORTEST_YARD_TRACK, ThroatEnd

AHEAD = 1_000  # metres along a track in which its number and direction are looked for, and its heading is taken
AS_NEAR = 1.1, 500  # a line leads to a place if it is at most so many times, and so many metres, longer than the best
FAR = 2_500  # metres from the station at which a track's end is the edge of the extract, and not a siding's
APART = 60  # metres between two tracks at the cut that are no longer one line
DEPOT_WITHIN, LEAST_DEPOT = 4_000, 1_000  # metres: away, and of yard track


@dataclass(eq=False)
class DraftLine:
    ends: list[ThroatEnd]
    number: str
    name: str = ""
    heading: int = 0
    bearings: set[int] = field(default_factory=set)
    towards: dict[str, float] = field(default_factory=dict)  # with the metres

    @property
    def runs_both_ways(self) -> bool:
        ways = {end.running for end in self.ends}
        return Running.BOTH in ways or len(ways) == 2


class DraftDepot(NamedTuple):
    line: DraftLine
    away: float  # metres
    track: float


def bearing_of(place: complex) -> int:
    return round(90 - math.degrees(cmath.phase(place))) % 360


def compass(place: complex) -> str:
    return "N NE E SE S SW W NW".split()[round(bearing_of(place) / 45) % 8]


class LineFinder:
    def __init__(self, network: TrackNetwork, place: Place, ends: Sequence[ThroatEnd]) -> None:
        """It gives the ends their directions and their names."""
        self.rails, self.place = network.rails, place
        self.guessed: list[ThroatEnd] = []  # those whose direction is not mapped at the cut
        groups = defaultdict(list)
        for end in ends:
            end.running = self._running(end)
            number = next(filter(None, (each.mostly("ref") for each in self._straight_on(end.stretch))), "")
            groups[end.side, re.sub(r"\W+", "-", number).strip("-")[:12]].append(end)
        self.lines = [DraftLine(own, number) for (_, number), group in groups.items() for own in self._bundles(group)]
        self._complete()
        self._name()
        self.reached = {line: self._reach(line) for line in self.lines}
        self._follow()

    def depot(self) -> DraftDepot | None:
        """The nearest yard, by a line that trains can go and come back by."""
        depots = []
        for line in (each for each in self.lines if each.runs_both_ways):
            near = {each: away for each, away in self.reached[line].items() if away < DEPOT_WITHIN}
            yard = {
                frozenset((s, s.back)): (near[s], s.length)
                for s in near
                if s.length >= SHORTEST_YARD_TRACK and s.mostly("service") == "yard"
            }
            if (track := sum(length for _, length in yard.values())) >= LEAST_DEPOT:
                depots.append(DraftDepot(line, min(away for away, _ in yard.values()), track))
        return min(depots, key=lambda depot: depot.away, default=None)

    def _straight_on(self, stretch: TrackStretch) -> Iterator[TrackStretch]:
        metres = 0.0
        while True:
            yield stretch
            if not stretch.onward or (metres := metres + max(1, stretch.length)) > AHEAD:
                return
            stretch = stretch.onward[0]

    def _running(self, end: ThroatEnd) -> Running:
        for stretch in self._straight_on(end.stretch):
            metres = {
                Running.OUT: stretch.metres_with(1),
                Running.IN: stretch.metres_with(-1),
                Running.BOTH: stretch.metres_with(0),
            }
            if any(metres.values()):
                return max(metres, key=metres.__getitem__)
            self.guessed += [end] * (stretch is end.stretch)
        return Running.BOTH

    def _gap(self, one: ThroatEnd, other: ThroatEnd) -> float:
        """Their cuts lie at different distances, so it is how near each comes to the other's."""
        places = self.rails.places
        pairs = (one, other), (other, one)
        return min(abs(places[node] - places[b.stretch.nodes[1]]) for a, b in pairs for node in a.stretch.nodes)

    def _bundles(self, ends: list[ThroatEnd]) -> list[list[ThroatEnd]]:
        bundles: list[list[ThroatEnd]] = []
        for end in ends:
            near = [bundle for bundle in bundles if any(self._gap(end, other) < APART for other in bundle)]
            bundles = [*(each for each in bundles if each not in near), [*(e for each in near for e in each), end]]
        return bundles

    def _complete(self) -> None:
        """Tracks that all run one way join the nearest line of their side."""
        for line in [each for each in self.lines if not each.runs_both_ways]:
            others = [each for each in self.lines if each is not line and each.ends[0].side == line.ends[0].side]
            if others and not line.runs_both_ways:
                nearest = min(others, key=lambda each: min(self._gap(a, b) for a in each.ends for b in line.ends))
                nearest.ends += line.ends
                self.lines.remove(line)

    def _name(self) -> None:
        taken: Counter[str] = Counter()
        for line in self.lines:
            nodes = [node for stretch in self._straight_on(line.ends[0].stretch) for node in stretch.nodes]
            out = next(
                (self.rails.places[node] for node in nodes if abs(self.rails.places[node]) > AHEAD),
                self.rails.places[nodes[-1]],
            )
            line.heading, name = bearing_of(out), f"{compass(out)} {line.number or 'line'}"
            taken[name.casefold()] += 1
            line.name = name + f"-{taken[name.casefold()]}" * (taken[name.casefold()] > 1)
            counts, seen = Counter(end.running for end in line.ends), Counter[Running]()
            for end in line.ends:
                seen[end.running] += 1
                word = "track" if end.running is Running.BOTH else end.running
                end.name = f"{line.name} {word}" + f" {seen[end.running]}" * (counts[end.running] > 1)

    def _reach(self, line: DraftLine) -> dict[TrackStretch, float]:
        """The metres to each stretch, without reversing and without coming back through the station."""

        def goes_on(stretch: TrackStretch) -> bool:
            return self.place.stops.keys().isdisjoint(stretch.nodes)

        reached = {}
        for step in best_paths([end.stretch for end in line.ends], goes_on, None):
            reached[step.stretch] = step.demerit.metres
        starts = min(abs(self.rails.places[end.stretch.nodes[-1]]) for end in line.ends)
        return {
            stretch: away + starts * (stretch not in [end.stretch for end in line.ends])
            for stretch, away in reached.items()
        }

    def _follow(self) -> None:
        """Each other station, and each way out of the extract, goes to the lines that get there first."""
        ways: defaultdict[str | int, dict[DraftLine, float]] = defaultdict(dict)
        for line, reached in self.reached.items():
            for stretch, away in reached.items():
                for goal in self._goals(stretch):
                    ways[goal][line] = min(away, ways[goal].get(line, math.inf))
        for goal, metres in ways.items():
            for line in (each for each in metres if metres[each] <= AS_NEAR[0] * min(metres.values()) + AS_NEAR[1]):
                if isinstance(goal, str):
                    line.towards[goal] = metres[line]
                else:
                    line.bearings.add(goal)

    def _goals(self, stretch: TrackStretch) -> Iterator[str | int]:
        """Stations by their names, and ways out by their bearings, to 10 degrees."""
        for node in stretch.nodes:
            if is_stop(tags := self.rails.tags.get(node, {})) and "name" in tags and node not in self.place.stops:
                yield listed_label(tags["name"])
        last = stretch.nodes[-1]
        is_edge = len(self.rails.links[last]) == 1 and self.rails.tag(last, "railway") != "buffer_stop"
        if is_edge and abs(self.rails.places[last]) > FAR and stretch.mostly("usage") in ("main", "branch"):
            yield round(bearing_of(self.rails.places[last]), -1) % 360
