"""What lies between the platforms and the cut: the ends of each throat, and the routes that join them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from math import ceil
from typing import NamedTuple

from gare.model import Running
from gare.survey.network import TrackNetwork, TrackStretch
from gare.survey.paths import PathStep, best_paths
from gare.survey.platforms import CLEARANCE, PlatformTrack

PLAIN = 60  # metres between two junctions: the cut does not fall on less, nor on a crossover
BEYOND = 50  # from the last points to the cut
SHORTEST_SIDING, SHORTEST_YARD_TRACK = 75, 150  # a dead end; one that is open at both ends
AMONG_PLATFORMS = 400  # metres from the centre, within which a track beside the platforms counts as a siding
STEP = 15  # seconds to which a crossing time is rounded up


class Role(Enum):
    PLATFORM = auto()
    SIDING = auto()
    LINE = auto()


@dataclass(eq=False)
class ThroatEnd:
    """A track that meets a throat."""

    role: Role
    side: str  # of the platforms, that its throat is on
    stretch: TrackStretch  # it points away from the platforms' middle
    is_inner: bool  # it lies on the platforms' side of the throat
    name: str = ""
    running: Running = Running.BOTH


class DraftRoute(NamedTuple):
    origin: ThroatEnd
    destination: ThroatEnd
    way: list[TrackStretch]  # from the inner end to the outer, with both
    junctions: list[int]  # as the train comes to them
    seconds: int


class DraftThroats:
    def __init__(self, network: TrackNetwork, platforms: Sequence[PlatformTrack], radius: float) -> None:
        self.network, self.rails = network, network.rails
        self.platforms = {each for track in platforms for own in track.stretches for each in (own, own.back)}
        self.ends = [
            ThroatEnd(Role.PLATFORM, side, stretch, True, track.name)
            for track in platforms
            for side, stretch in (("A", track.stretches[0].back), ("B", track.stretches[-1]))
            if stretch.onward
        ]
        self.inside = {end.stretch.nodes[-1] for end in self.ends}  # the junctions within the cut
        self.outward: set[TrackStretch] = set()  # what a train from a platform can reach there
        self._cut(radius)
        self.ends += self._outer_ends()
        self.ends += self._sidings_among_platforms()

    def routes(self) -> list[DraftRoute]:
        """The best between each inner end and each outer, each way that it may be run. No track is a trap."""
        routes = [route for inner in self.ends if inner.is_inner for route in self._routes_of(inner)]
        on_the_way = {
            each
            for route in routes
            if Role.LINE in (route.origin.role, route.destination.role)
            for each in route.way[1:-1]
        }
        routes = [route for route in routes if not any(end.stretch in on_the_way for end in route[:2])]
        while True:
            left = {route.origin.name for route in routes}
            kept = [route for route in routes if route.destination.role is Role.LINE or route.destination.name in left]
            if len(kept) == len(routes):
                return routes
            routes = kept

    def _is_within(self, stretch: TrackStretch) -> bool:
        return stretch not in self.platforms and stretch.nodes[-1] in self.inside

    def _cut(self, radius: float) -> None:
        """A circle would slice crossovers, so the cut moves out to plain track."""

        def goes_on(stretch: TrackStretch) -> bool:
            is_in_throat = stretch.length < PLAIN or stretch.mostly("service") == "crossover"
            if stretch.onward and (is_in_throat or abs(self.rails.places[stretch.nodes[-1]]) < radius):
                self.inside.add(stretch.nodes[-1])
            return self._is_within(stretch)

        known = 0
        while known < len(self.inside):
            known = len(self.inside)
            self.outward = {step.stretch for step in best_paths([end.stretch for end in self.ends], goes_on, None)}

    def _outer_ends(self) -> list[ThroatEnd]:
        """A track that both throats lead to, as by a loop, belongs to the nearer."""
        sides = {end.stretch: end.side for end in self.ends}
        ends: dict[TrackStretch, ThroatEnd] = {}
        for step in best_paths(list(sides), self._is_within, None):
            stretch = step.stretch
            if stretch not in self.platforms and stretch.back not in ends and (role := self._role(stretch)):
                ends[stretch] = ThroatEnd(role, sides[step.way()[0]], stretch, False)
        return list(ends.values())

    def _role(self, stretch: TrackStretch) -> Role | None:
        last, service = stretch.nodes[-1], stretch.mostly("service")
        if last in self.inside:
            return Role.SIDING if service == "yard" and stretch.length >= SHORTEST_YARD_TRACK else None
        is_dead_end = not stretch.onward and last not in self.rails.cut_off
        if service in ("yard", "spur") or (
            is_dead_end and (service or self.rails.tag(last, "railway") == "buffer_stop")
        ):
            return Role.SIDING if stretch.length >= SHORTEST_SIDING else None
        return Role.LINE

    def _sidings_among_platforms(self) -> list[ThroatEnd]:
        """Coming in, the first long stretches that lie on no way to a platform."""

        def is_siding(stretch: TrackStretch) -> bool:
            middle = self.rails.places[stretch.nodes[len(stretch.nodes) // 2]]
            least = SHORTEST_YARD_TRACK if stretch.onward else SHORTEST_SIDING
            is_apart = not {stretch, stretch.back} & (self.outward | self.platforms)
            return is_apart and stretch.length >= least and abs(middle) < AMONG_PLATFORMS

        ends: list[ThroatEnd] = []
        for side in "AB":
            starts = [end.stretch.back for end in self.ends if end.side == side and not end.is_inner]
            steps = best_paths(starts, lambda each: self._is_within(each) and not is_siding(each), None)
            found = {step.stretch: None for step in steps if is_siding(step.stretch)}
            own = [
                each for each in found if each.back not in found and not any(end.stretch is each.back for end in ends)
            ]
            ends += [ThroatEnd(Role.SIDING, side, stretch.back, True) for stretch in own]
        return ends

    def _routes_of(self, inner: ThroatEnd) -> Iterator[DraftRoute]:
        outer = {end.stretch: end for end in self.ends if end.side == inner.side and not end.is_inner}
        for sense, running in (1, Running.OUT), (-1, Running.IN):
            for step in best_paths([inner.stretch], self._is_within, sense):
                if (end := outer.get(step.stretch)) and end.running in (running, Running.BOTH):
                    origin, destination = (inner, end)[::sense]
                    way, junctions, seconds = self._course(step)
                    yield DraftRoute(origin, destination, way, junctions[::sense], seconds)

    def _course(self, step: PathStep) -> tuple[list[TrackStretch], list[int], int]:
        way = step.way()
        junctions = [each.nodes[0] for each in way[1:] if self.network.is_junction(each.nodes[0])]
        seconds = way[0].seconds(CLEARANCE) + sum(each.seconds() for each in way[1:-1]) + way[-1].seconds(BEYOND)
        return way, junctions, STEP * max(1, ceil(seconds / STEP))
