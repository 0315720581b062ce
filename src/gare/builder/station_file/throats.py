"""From what meets each side of each throat to the gates.

Side A of everything faces the same way, so a throat's side A meets its neighbours' side B.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import networkx as nx

from gare.builder.layout import OTHER_SIDE
from gare.builder.station import CROSSING, ApproachLine
from gare.builder.station_file.lines import Lines
from gare.builder.station_file.tracks import Tracks
from gare.builder.station_file.values import mentioned
from gare.io.document import Field
from gare.io.faults import shown, suggestion
from gare.io.instance_file.layout import MAX_GATE_INDEX, MAX_ROWS
from gare.model import Gate, Kind, LineTrack, Running, Site

KEYS = {"A": "side_a", "B": "side_b"}
Facing = dict[str, list[Gate]]  # a throat's gates towards each name that meets it, from top to bottom


class Throats:
    def __init__(self, tracks: Tracks, section: Field, is_operating: bool) -> None:
        """`section` is the file's lines. Each step needs those before it to be sound."""
        self.resources, self.entries, self.depots = tracks.resources, tracks.entries, tracks.depots
        self.given = Lines(section, self.entries)
        self.lines = self.given.lines
        self.sides: dict[tuple[str, str], list[str]] = {}  # by throat and side, what meets it, track by track
        self.written: dict[tuple[str, str], list[str]] = {}  # the same, with a line's tracks under their own names
        self.items: dict[tuple[str, str, str], Field] = {}  # where each name of `sides` is first mentioned
        self.line_tracks: dict[Gate, LineTrack] = {}
        self.guessed: list[str] = []  # the lines whose running directions the file does not give
        for throat in self.of_kind(Kind.TRACK_GROUP):
            for side, key in KEYS.items():
                self._read_side(throat, side, self.entries[throat][key])
            if 2 * sum(map(len, self.sides.values())) > MAX_ROWS["gates"]:
                self.entries[throat].refuse(f"the gates are past the limit of {MAX_ROWS['gates']:,}")
                break
        section.raise_any()
        self._check_neighbours()
        depots = self._depots_by_line()
        section.raise_any()
        self._lay_lines(depots, is_operating)

    def site(self) -> Site:
        return Site(self.resources, self._gates(), {}, line_tracks=self.line_tracks)

    def facing(self) -> dict[str, Facing]:
        """By throat."""
        facing: dict[str, Facing] = defaultdict(lambda: defaultdict(list))
        for (throat, side), names in self.sides.items():
            for position, both in enumerate(zip(names, self.written.get((throat, side), names), strict=True), 1):
                for name in dict.fromkeys(both):
                    facing[throat][name or throat].append(Gate(throat, side, position))
        return {throat: dict(names) for throat, names in facing.items()}

    def of_kind(self, kind: Kind) -> list[str]:
        return [name for name, resource in self.resources.items() if resource.kind is kind]

    def _read_side(self, throat: str, side: str, field: Field) -> None:
        names = self.sides[throat, side] = []
        written = self.written[throat, side] = []
        for item in field.items():
            for name in mentioned(item, self.entries):
                if name not in self.entries:
                    item.refuse(f"there is no track, throat or line {shown(name)}{suggestion(name, self.entries)}")
                    break
                written.append(name)
                names.append(self.given.line_of(name))
                self.items.setdefault((throat, side, names[-1]), item)
            if len(names) > MAX_GATE_INDEX:
                item.refuse(f"its tracks are past the limit of {MAX_GATE_INDEX:,}")
                return

    def _check_neighbours(self) -> None:
        met: dict[tuple[str, str], str] = {}
        for (throat, side, name), item in self.items.items():
            tracks, back = self.sides[throat, side].count(name), OTHER_SIDE[side]
            if name == throat:
                item.refuse("a throat cannot meet itself")
            elif side == "B" and (throat, "A", name) in self.items:
                item.refuse(f"{shown(name)} is on both sides of this throat")
            elif name in self.depots:
                item.refuse(f"the depot {shown(name)} is off the site, by its line; one on the site is a yard")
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
        listed = {name for _, _, name in self.items}.union(self.depots, *self.written.values())
        for name, entry in self.entries.items():
            if name not in listed and (name, "A") not in self.sides:
                reach = "no line reaches" if name in self.of_kind(Kind.PLATFORM) else "nothing leads to"
                entry.refuse(f"{reach} {shown(name)}: no throat lists it")

    def _depots_by_line(self) -> dict[str, str]:
        depots: dict[str, str] = {}
        for depot in self.depots:
            field = self.entries[depot]["line"]
            if (line := " ".join(field.value.split())) not in self.lines:
                field.refuse(f"there is no line {shown(line)}{suggestion(line, self.lines)}")
            elif depots.setdefault(line, depot) != depot:
                field.refuse(f"the line {shown(line)} already leads to the depot {shown(depots[line])}")
            elif _lead_to(depot) in self.entries:
                field.refuse(f"the tracks to the depot are called {shown(_lead_to(depot))}, and so is something else")
        return depots

    def _lay_lines(self, depots: dict[str, str], is_operating: bool) -> None:
        """The challenge lets a train use any boundary gate of its first track group, so lines side by side each get
        their own. So does a line from which a depot branches off.
        """
        sharing = Counter((line.throat, line.side) for line in self.lines.values())
        for name, line in self.lines.items():
            places = [place for place, each in enumerate(self.sides[line.throat, line.side]) if each == name]
            written = [self.written[line.throat, line.side][place] for place in places]
            tracks = self.given.tracks(name, written)
            self.guessed += [name] * self.given.is_guessed(name, written)
            self._note_tracks(line.throat, line.side, places, tracks)
            if name in depots or (sharing[line.throat, line.side] > 1 and not is_operating):
                self.resources[name] = replace(self.resources[line.throat], id=name, travel_time=CROSSING)
                self.sides[name, OTHER_SIDE[line.side]] = [line.throat] * len(tracks)
                self.sides[name, line.side] = [""] * len(tracks)
                self.lines[name] = replace(line, throat=name)
            if name in depots:
                self._lay_depot(depots[name], self.lines[name], tracks)

    def _lay_depot(self, depot: str, line: ApproachLine, tracks: list[LineTrack]) -> None:
        """It branches off between the tracks of the two directions, so that its trains cross the way of no other."""
        lead, side = _lead_to(depot), line.side
        at = next((at for at, track in enumerate(tracks) if track.direction is not tracks[0].direction), len(tracks))
        ways = [tracks[0].direction, tracks[-1].direction]
        is_double = set(ways) == {Running.IN, Running.OUT}
        leads = [LineTrack(lead, lead, way) for way in (ways if is_double else [Running.BOTH])]
        away = self.entries[depot]["away"].value
        self.resources[lead] = replace(self.resources[line.name], id=lead, travel_time=away)
        self.sides[line.name, side][at:at] = [lead] * len(leads)
        self.sides[lead, OTHER_SIDE[side]], self.sides[lead, side] = [line.name] * len(leads), [depot] * len(leads)
        self._note_tracks(line.name, side, range(len(tracks) + len(leads)), [*tracks[:at], *leads, *tracks[at:]])
        self._note_tracks(lead, side, range(len(leads)), leads)

    def _note_tracks(self, throat: str, side: str, places: Sequence[int], tracks: list[LineTrack]) -> None:
        for place, track in zip(places, tracks, strict=True):
            self.line_tracks[Gate(throat, side, place + 1)] = track

    def _gates(self) -> dict[Gate, Gate | None]:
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

    def check_reach(self, lines: Sequence[ApproachLine]) -> None:
        reached = {platform for line in lines for way in line.ways for platform in way.platforms}
        for line in lines:
            if not line.ways:
                self.entries[line.name].refuse("the line reaches no platform without reversing")
        graph = nx.Graph((throat, name) for (throat, _), names in self.sides.items() for name in names if name)
        joined = {name for part in nx.connected_components(graph) if part & reached for name in part}
        for name, resource in self.resources.items():
            if resource.kind is Kind.PLATFORM and name not in reached:
                self.entries[name].refuse(f"no line reaches {shown(name)} without reversing")
            elif reached and name not in joined and name in self.entries and name not in self.lines:
                self.entries[name].refuse(f"{shown(name)} is cut off from the platforms")


def _lead_to(depot: str) -> str:
    return f"To {depot}"
