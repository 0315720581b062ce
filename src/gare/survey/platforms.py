"""The station's platform tracks, with their numbers and lengths."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from gare.builder.platforms import natural
from gare.survey.extract import TRACKS, is_stop
from gare.survey.network import TrackNetwork, TrackStretch
from gare.survey.place import Place
from gare.survey.rails import PlatformOutline, Rails

BESIDE_EDGE, BESIDE_LINE = 3.5, 6.0  # metres from a track to a platform that is mapped as an area, or as a line
SHORTEST = 40  # metres along a platform
FARTHEST = 350  # from the station's centre to a platform that no stop names
LONGEST_HALF = 450  # of a platform track from its stop; beyond that it is the open line
CLEARANCE = 25  # between a standing train and points
USUAL_LENGTH = 200


@dataclass(eq=False)
class PlatformTrack:
    stretches: list[TrackStretch]  # from side A to side B; several if points lie along the platform
    number: str
    length: int = 0
    source: str = ""  # of the length
    is_numbered: bool = True

    @property
    def name(self) -> str:
        return f"Platform {self.number}"

    @property
    def nodes(self) -> list[int]:
        return [self.stretches[0].nodes[0], *(node for stretch in self.stretches for node in stretch.nodes[1:])]


def breaks_for(rails: Rails, place: Place) -> set[int]:
    """The nodes at which platform tracks end where no points do."""
    breaks = set()
    for stop in place.stops.keys() & rails.links.keys():
        for first in rails.links[stop]:
            nodes, metres = [stop, first], [0.0, abs(rails.places[first] - rails.places[stop])]
            while len(rails.links[nodes[-1]]) == 2 and metres[-1] < LONGEST_HALF:
                nodes.append(next(each for each in rails.links[nodes[-1]] if each != nodes[-2]))
                metres.append(metres[-1] + abs(rails.places[nodes[-1]] - rails.places[nodes[-2]]))
            is_open = len(rails.links[nodes[-1]]) == 2
            if is_open and not any(node in place.stops or node in breaks for node in nodes[1:]):
                breaks.add(nodes[-2])
    return breaks


class PlatformFinder:
    def __init__(self, network: TrackNetwork, place: Place) -> None:
        self.network, self.rails, self.place = network, network.rails, place
        others = {"bus", *TRACKS} - {place.mode}
        self.outlines = [
            each
            for each in self.rails.outlines
            if each.tags.get("train") == "yes" or not any(each.tags.get(mode) == "yes" for mode in others)
        ]

    def find(self) -> list[PlatformTrack]:
        """A track with one of the station's stops, or one beside a platform. They all run from side A to side B."""
        tracks: list[PlatformTrack] = []
        taken: set[TrackStretch] = set()
        near = [
            each
            for each in self.network.stretches()
            if min(abs(self.rails.places[n]) for n in each.nodes) < 2 * FARTHEST
        ]
        with_stop = [each for each in near if not self.place.stops.keys().isdisjoint(each.nodes)]
        for stretch in (*sorted(with_stop, key=lambda each: -each.length), *filter(self._is_at_platform, near)):
            is_known = not any(
                node in self.place.stops and node not in {n for t in tracks for n in t.nodes} for node in stretch.nodes
            )
            if stretch not in taken and not (is_known and stretch in with_stop and not self._is_at_platform(stretch)):
                tracks.append(PlatformTrack(self._extended(stretch, taken), ""))
                taken.update(each for own in tracks[-1].stretches for each in (own, own.back))
        self._number(tracks)
        self._orient(tracks)
        for track in tracks:
            track.length, track.source = self._measure(track)
        return sorted(tracks, key=lambda track: natural(track.number))

    def _places(self, nodes: list[int]) -> list[complex]:
        return [self.rails.places[node] for node in nodes]

    def _beside(self, places: Sequence[complex]) -> Iterator[tuple[PlatformOutline, float]]:
        """The platforms along this piece of track, with the metres."""
        for outline in self.outlines:
            reach = BESIDE_EDGE if outline.places[0] == outline.places[-1] or "area" in outline.tags else BESIDE_LINE
            size = max(abs(each - outline.places[0]) for each in outline.places) + reach
            steps = [(a, b) for a, b in pairwise(places) if abs((a + b) / 2 - outline.places[0]) < size]
            along = (
                abs(b - a)
                for a, b in steps
                if any(_distance((a + b) / 2, *side) < reach for side in pairwise(outline.places))
            )
            if metres := sum(along):
                yield outline, metres

    def _along(self, nodes: list[int], pieces: int = 1) -> float:
        """A platform may be mapped in parts, and a track may have one on each hand. More `pieces` measure finer."""
        places = self._places(nodes)
        finer = [a + (b - a) * piece / pieces for a, b in pairwise(places) for piece in range(pieces)] + places[-1:]
        return sum(abs(b - a) for a, b in pairwise(finer) if any(self._beside((a, b))))

    def _is_at_platform(self, stretch: TrackStretch) -> bool:
        is_foreign = any(is_stop(self.rails.tags.get(n, {})) and n not in self.place.stops for n in stretch.nodes)
        is_near = min(abs(self.rails.places[node]) for node in stretch.nodes) < FARTHEST
        is_track = stretch.mostly("service") != "crossover"
        return is_near and is_track and not is_foreign and self._along(stretch.nodes) >= 2 * SHORTEST

    def _extended(self, stretch: TrackStretch, taken: set[TrackStretch]) -> list[TrackStretch]:
        """Straight on over points, for as long as the platform or its number goes on."""
        own = [stretch]
        for _ in range(2):
            while (ahead := next(iter(own[-1].onward), None)) and ahead not in (*taken, *own):
                numbers = self._numbers([node for each in own for node in each.nodes])
                theirs = self._numbers(ahead.nodes[1:])
                goes_on = self._along(ahead.nodes) >= max(SHORTEST, ahead.length / 2) and not theirs
                if not (goes_on or (theirs and theirs[:1] == numbers[:1])):
                    break
                own.append(ahead)
            own = [each.back for each in reversed(own)]
        return own

    def _numbers(self, nodes: list[int]) -> list[str]:
        """Of the stops there, without their sections' letters. A `ref` that all stops share is the station's code."""
        stops = self.place.stops
        is_code = len(stops) > 1 and len({node.tags.get("ref") for node in stops.values()}) == 1
        refs = [
            stops[n].tags.get("local_ref") or stops[n].tags.get("ref", "") * (not is_code) for n in nodes if n in stops
        ]
        refs = [_word(ref) for ref in refs if _word(ref)]
        return [re.sub(r"(?<=[0-9])\D+$", "", ref) for ref in refs] if len(set(refs)) > 1 else refs

    def _number(self, tracks: list[PlatformTrack]) -> None:
        """By its stop, or else by a platform beside it, or else by the track's own number."""
        for track in tracks:
            track.number = next(iter(self._numbers(track.nodes)), "")
        taken = {track.number for track in tracks}
        for track in (each for each in tracks if not each.number):
            outlines = sorted(self._beside(self._places(track.nodes)), key=lambda each: -each[1])
            refs = [
                [_word(ref) for ref in (each.tags.get("local_ref") or each.tags.get("ref", "")).split(";")]
                for each, _ in outlines
            ]
            free = [[ref for ref in own if ref not in taken] for own in refs]
            own = _word(max(track.stretches, key=lambda each: each.length).mostly("railway:track_ref"))
            track.number = next(
                (refs[0] for refs in free if len(refs) == 1), own if any(own in refs for refs in free) else ""
            )
            if not track.number:
                track.number, track.is_numbered = own or "x", False
            taken.add(track.number)
        seen: Counter[str] = Counter()
        for track in tracks:
            seen[track.number.casefold()] += 1
            if (count := seen[track.number.casefold()]) > 1:
                track.number, track.is_numbered = f"{track.number}-{count}", False

    def _orient(self, tracks: list[PlatformTrack]) -> None:
        """Side B is the more easterly end of the longest."""
        chords = {track: self.rails.places[track.nodes[-1]] - self.rails.places[track.nodes[0]] for track in tracks}
        axis = max(chords.values(), key=abs, default=1)
        for track, chord in chords.items():
            if (chord * axis.conjugate()).real * (axis.real or 1) < 0:
                track.stretches = [each.back for each in reversed(track.stretches)]

    def _measure(self, track: PlatformTrack) -> tuple[int, str]:
        nodes = track.nodes
        if (mapped := self._along(nodes, pieces=5)) >= SHORTEST:
            return round(mapped), "platform"
        metres = list(accumulate((length for each in track.stretches for length in each.lengths), initial=0.0))
        keys = "railway:signal:main", "railway:signal:combined"
        signals = [at for node, at in zip(nodes, metres, strict=True) if any(self.rails.tag(node, key) for key in keys)]
        ends = [at for node, at in ((nodes[0], 0.0), (nodes[-1], metres[-1])) if len(self.rails.links[node]) == 1]
        if signals and (span := max(signals + ends) - min(signals + ends)) > metres[-1] / 2:
            return round(span), "signals"
        if any(len(self.rails.links[node]) == 2 for node in (nodes[0], nodes[-1])):
            return USUAL_LENGTH, "nothing"
        return max(SHORTEST, round(metres[-1] - CLEARANCE * (2 - len(ends)))), "points"


def _word(text: str) -> str:
    return re.sub(r"\W+", "-", text).strip("-")[:12]


def _distance(point: complex, start: complex, end: complex) -> float:
    """To a straight line's nearest point."""
    share = ((point - start) / (end - start)).real if end != start else 0
    return abs(point - start - (end - start) * max(0, min(1, share)))
