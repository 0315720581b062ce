"""From what meets each side of each throat to the gates, and to the ways from the lines to the platforms.

Side A of everything faces the same way, so a throat's side A meets its neighbours' side B.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

import networkx as nx

from gare.builder.layout import OTHER_SIDE
from gare.builder.station import CROSSING, ApproachLine, WayIn
from gare.builder.station_file.tracks import Tracks
from gare.builder.station_file.values import MAX_NAMES, declared, labels, mentioned
from gare.io.document import Field
from gare.io.faults import shown, suggestion
from gare.io.instance_file.layout import MAX_GATE_INDEX, MAX_ROWS, MAX_SEQUENCE
from gare.io.schema import named, table
from gare.model import Gate, Kind, Site

KEYS = {"A": "side_a", "B": "side_b"}
LINES = named(table(services=labels(), towards=labels()), MAX_NAMES, least=1)


def connect(tracks: Tracks, section: Field) -> tuple[Site, tuple[ApproachLine, ...]]:
    """`section` is the file's lines. Each step needs those before it to be sound."""
    throats = _Throats(tracks, section)
    section.raise_any()
    throats.check_neighbours()
    section.raise_any()
    throats.part_the_lines()
    site = Site(tracks.resources, throats.gates(), {})
    lines = tuple(throats.with_ways())
    throats.check_reach(lines)
    return site, lines


class _Throats:
    def __init__(self, tracks: Tracks, section: Field) -> None:
        self.resources, self.entries = tracks.resources, tracks.entries
        self.lines: dict[str, ApproachLine] = {}
        self.sides: dict[tuple[str, str], list[str]] = {}  # by throat and side, what meets it, track by track
        self.items: dict[tuple[str, str, str], Field] = {}  # the same, and where each name is first mentioned
        for key, entry in section.entries():
            for name in declared(key, entry):
                if name in self.entries:
                    entry.refuse(f"{shown(name)} is already the name of something else")
                    continue
                self.entries[name] = entry
                self.lines[name] = ApproachLine(name, "", "", entry["services"].value, entry["towards"].value)
        for throat in self.of_kind(Kind.TRACK_GROUP):
            for side, key in KEYS.items():
                self._read_side(throat, side, self.entries[throat][key])
            if 2 * sum(map(len, self.sides.values())) > MAX_ROWS["gates"]:
                self.entries[throat].refuse(f"the gates are past the limit of {MAX_ROWS['gates']:,}")
                break

    def of_kind(self, kind: Kind) -> list[str]:
        return [name for name, resource in self.resources.items() if resource.kind is kind]

    def _read_side(self, throat: str, side: str, field: Field) -> None:
        names = self.sides[throat, side] = []
        for item in field.items():
            for name in mentioned(item, self.entries):
                if name not in self.entries:
                    item.refuse(f"there is no track, throat or line {shown(name)}{suggestion(name, self.entries)}")
                    break
                names.append(name)
                self.items.setdefault((throat, side, name), item)
            if len(names) > MAX_GATE_INDEX:
                item.refuse(f"its tracks are past the limit of {MAX_GATE_INDEX:,}")
                return

    def check_neighbours(self) -> None:
        met: dict[tuple[str, str], str] = {}
        for (throat, side, name), item in self.items.items():
            tracks, back = self.sides[throat, side].count(name), OTHER_SIDE[side]
            if name == throat:
                item.refuse("a throat cannot meet itself")
            elif side == "B" and (throat, "A", name) in self.items:
                item.refuse(f"{shown(name)} is on both sides of this throat")
            elif name in self.lines:
                if self.lines[name].throat:
                    item.refuse(f"the line {shown(name)} already meets {shown(self.lines[name].throat)}")
                self.lines[name] = replace(self.lines[name], throat=throat, side=side)
            elif (name, back) in self.sides:
                theirs = self.sides[name, back].count(throat)
                if not theirs:
                    item.refuse(f"{shown(name)} must list {shown(throat)} in its {KEYS[back]}")
                elif theirs != tracks and side == "A":
                    item.refuse(f"it has {tracks} tracks to {shown(name)}, whose {KEYS[back]} lists {theirs}")
            elif self.resources[name].kind.is_individual_track:
                if tracks > 1:
                    item.refuse(f"{shown(name)} is one track, and is listed {tracks} times")
                elif (other := met.setdefault((name, side), throat)) != throat:
                    cause = (
                        f"this end of {shown(name)} already meets {shown(other)}; its other end is for a {KEYS[back]}"
                    )
                    item.refuse(cause)
        listed = {name for _, _, name in self.items}
        for name, entry in self.entries.items():
            if name not in listed and (name, "A") not in self.sides:
                reach = "no line reaches" if name in self.of_kind(Kind.PLATFORM) else "nothing leads to"
                entry.refuse(f"{reach} {shown(name)}: no throat lists it")

    def part_the_lines(self) -> None:
        """A train may use any boundary gate of its first track group, so lines side by side each get their own."""
        sharing = Counter((line.throat, line.side) for line in self.lines.values())
        for name, line in self.lines.items():
            if sharing[line.throat, line.side] > 1:
                tracks = self.sides[line.throat, line.side].count(name)
                self.resources[name] = replace(self.resources[line.throat], id=name, travel_time=CROSSING)
                self.sides[name, OTHER_SIDE[line.side]] = [line.throat] * tracks
                self.sides[name, line.side] = [""] * tracks
                self.lines[name] = replace(line, throat=name)

    def gates(self) -> dict[Gate, Gate | None]:
        """The tracks between two neighbours do not cross: the first of one's list is the first of the other's."""
        facing: defaultdict[tuple[str, str, str], list[Gate]] = defaultdict(list)
        for (throat, side), names in self.sides.items():
            for position, name in enumerate(names, 1):
                facing[throat, side, name].append(Gate(throat, side, position))
        gates: dict[Gate, Gate | None] = {}
        laid: Counter[tuple[str, str]] = Counter()
        for (throat, side, name), own in facing.items():
            back = OTHER_SIDE[side]
            for track, gate in enumerate(own):
                if name not in self.resources:
                    gates[gate] = None
                elif (name, back) in self.sides:
                    gates[gate] = facing[name, back, throat][track]
                else:
                    laid[name, back] += 1
                    gates[gate] = neighbour = Gate(name, back, laid[name, back])
                    gates[neighbour] = gate
        return gates

    def with_ways(self) -> Iterator[ApproachLine]:
        """A line has the quickest way, without reversing, to each throat that has platforms."""
        platforms = set(self.of_kind(Kind.PLATFORM))
        onward = {side: nx.DiGraph() for side in KEYS}
        for (throat, side), names in self.sides.items():
            onward[side].add_node(throat)
            for name in names:
                if (name, side) in self.sides:
                    onward[side].add_edge(throat, name, weight=self.resources[name].travel_time)
        for line in self.lines.values():
            inward = OTHER_SIDE[line.side]
            paths = nx.single_source_dijkstra_path(onward[inward], line.throat)
            ways = (WayIn(tuple(path), frozenset(self.sides[end, inward]) & platforms) for end, path in paths.items())
            yield replace(line, ways=tuple(way for way in ways if way.platforms and len(way.throats) <= MAX_SEQUENCE))

    def check_reach(self, lines: tuple[ApproachLine, ...]) -> None:
        reached = {platform for line in lines for way in line.ways for platform in way.platforms}
        for line in lines:
            if not line.ways:
                self.entries[line.name].refuse("the line reaches no platform without reversing")
        graph = nx.Graph((throat, name) for (throat, _), names in self.sides.items() for name in names if name)
        joined = {name for part in nx.connected_components(graph) if part & reached for name in part}
        for name, resource in self.resources.items():
            if resource.kind is Kind.PLATFORM and name not in reached:
                self.entries[name].refuse(f"no line reaches {shown(name)} without reversing")
            elif reached and name not in joined and name not in self.lines:
                self.entries[name].refuse(f"{shown(name)} is cut off from the platforms")
