"""From an extract to a station's tracks, lines and routes, and all that had to be guessed."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from gare.builder.traffic import some
from gare.errors import Fault, InputError
from gare.io.bulk import collector_paused
from gare.io.instance_file.layout import MAX_ROWS, MAX_SECTIONS
from gare.model import Running
from gare.survey.extract import Extract
from gare.survey.lines import LineFinder, compass
from gare.survey.network import TrackNetwork
from gare.survey.place import find_place
from gare.survey.platforms import CLEARANCE, PlatformFinder, breaks_for
from gare.survey.rails import USUAL_SPEED, Rails
from gare.survey.throats import DraftThroats, Role, ThroatEnd

CLEAR_OF_THROAT = 100  # metres of plain track that must be left before the extract ends
LONGEST_SIDING = 800
_LENGTHS = {
    "signals": "are from signal to signal",
    "points": "are of the plain track between points",
    "nothing": "are not measured at all",
}


class StationDraft:
    @collector_paused()
    def __init__(self, path: Path, wanted: str, radius: float) -> None:
        extract = Extract(path)
        self.place, self.radius = find_place(extract, wanted), radius
        self.rails = Rails(extract, self.place)
        self.network = TrackNetwork(self.rails, breaks_for(self.rails, self.place))
        found = PlatformFinder(self.network, self.place).find()
        if not found:
            raise InputError(
                Fault(f"{self.place.name} has no stop positions on tracks, and no platforms beside any", str(path))
            )
        throats = DraftThroats(self.network, found, radius)
        self.beyond = LineFinder(self.network, self.place, [end for end in throats.ends if end.role is Role.LINE])
        self._name_sidings(throats.ends)
        self.routes = throats.routes()
        self._keep_what_lines_reach(throats.ends)
        self.platforms = [track for track in found if any(end.name == track.name for end in self.ends)]
        self.unreached = [track for track in found if track not in self.platforms]
        if not self.platforms:
            raise InputError(Fault(f"no line of the extract leads to a platform of {self.place.name}", str(path)))
        if len(self.routes) > MAX_ROWS["throatRoutes"] or any(
            len(each.junctions) > MAX_SECTIONS for each in self.routes
        ):
            raise InputError(
                f"the cut takes in more or longer routes than a station may have; give a --radius under {radius:g}"
            )
        self.lines = [line for line in self.beyond.lines if any(end in self.ends for end in line.ends)]
        self.depot = self.beyond.depot() if self.beyond.lines == self.lines else None
        self.sections = self._name_sections()
        self.throats = self._name_throats()
        chord = sum(self.rails.places[track.nodes[-1]] - self.rails.places[track.nodes[0]] for track in self.platforms)
        self.axis = chord / abs(chord) if chord else 1  # from side A to side B

    def sidings(self) -> dict[str, int]:
        """With their lengths."""
        ends = (end for end in self.ends if end.role is Role.SIDING)
        return {
            end.name: min(
                LONGEST_SIDING,
                round(end.stretch.length - CLEARANCE * (1 + bool(end.stretch.onward and end.stretch.back.onward))),
            )
            for end in ends
        }

    def cut_short(self) -> list[str]:
        """A warning if the extract ends among the points."""
        open_ends = (end for end in self.ends if end.role is Role.LINE and not end.stretch.onward)
        if not (names := [end.name for end in open_ends if end.stretch.length < CLEAR_OF_THROAT]):
            return []
        return [
            f"The extract ends inside the throat, at {len(names)} tracks: {some(names, 4)}. The points beyond are "
            "unknown, so these are not the real lines, and routes are missing. Take a larger extract."
        ]

    def doubts(self) -> Iterator[str]:
        yield from self.cut_short()
        if slips := [name for node, name in self.sections.items() if node in self.network.unknown_slips]:
            yield f"These single slips have no side mapped, so no route takes their curve: {some(slips, 30)}."
        for source, words in _LENGTHS.items():
            if names := [track.number for track in self.platforms if track.source == source]:
                yield f"No platform is mapped beside these tracks, so their lengths {words}: {some(names, 30)}."
        if names := [track.name for track in self.platforms if not track.is_numbered]:
            yield f"The map gives no platform number of its own to {some(names, 30)}."
        if names := [track.name for track in self.platforms if track.stretches[1:]]:
            yield f"Points lie along {some(names, 30)}. Routes that leave a platform halfway are left out."
        if self.unreached:
            yield f"No line leads to these, so they are left out: {some(track.name for track in self.unreached)}."
        guessed = [end for end in self.beyond.guessed if end in self.ends]
        if names := [end.name for end in guessed if end.running is Running.BOTH]:
            yield f"These have no running direction mapped, so they are run both ways: {some(names, 30)}."
        if names := [end.name for end in guessed if end.running is not Running.BOTH]:
            yield f"The running direction of {some(names, 30)} is that of the track beyond."
        if self.depot:
            where = f"{self.depot.away / 1000:.1f} km out by {self.depot.line.name}"
            size = f"{self.depot.track / 1000:.1f} km of track"
            yield f"The depot is the nearest yard, {where}, with {size}. It may be for freight."
        else:
            yield "No depot is mapped nearby. If units wait off the site, add one under [depots]."
        yield "A route is the best path between its ends. The signalling may offer others, or not this one."
        yield f"Crossing times are at the mapped speed, or else {USUAL_SPEED} km/h. Headway and fleet are guesses."

    def _name_sidings(self, ends: list[ThroatEnd]) -> None:
        """One that is open at both ends meets both throats."""
        names: dict[frozenset[object], str] = {}
        for end in (each for each in ends if each.role is Role.SIDING):
            end.name = names.setdefault(frozenset((end.stretch, end.stretch.back)), f"Siding {len(names) + 1}")

    def _keep_what_lines_reach(self, ends: list[ThroatEnd]) -> None:
        """A platform that no line reaches is dropped, and then a throat that has no platform."""
        served = {
            end.name
            for route in self.routes
            if Role.LINE in (route.origin.role, route.destination.role)
            for end in route[:2]
        }
        routes = [
            route for route in self.routes if all(end.name in served for end in route[:2] if end.role is Role.PLATFORM)
        ]
        sides = {end.side for route in routes for end in route[:2] if end.role is Role.PLATFORM}
        self.routes = [route for route in routes if route.origin.side in sides]
        used = {end for route in self.routes for end in route[:2]}
        self.ends = [end for end in ends if end in used]

    def _name_sections(self) -> dict[int, str]:
        """Two signal boxes may give one number to different points."""
        taken: Counter[str] = Counter()
        names = {}
        for node in dict.fromkeys(node for route in self.routes for node in route.junctions):
            name = self.network.name_of(node)
            taken[name.casefold()] += 1
            names[node] = name + f".{taken[name.casefold()]}" * (taken[name.casefold()] > 1)
        return names

    def _name_throats(self) -> dict[str, str]:
        """By side."""
        inner = {side: [end for end in self.ends if end.side == side and end.role is Role.PLATFORM] for side in "AB"}
        ways = {
            side: compass(
                sum(self.rails.places[end.stretch.nodes[-1]] - self.rails.places[end.stretch.nodes[0]] for end in own)
            )
            for side, own in inner.items()
            if own
        }
        return {side: f"Throat {way if len(set(ways.values())) == len(ways) else side}" for side, way in ways.items()}
