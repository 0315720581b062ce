"""Trains that pass without stopping. They are not planned, but take their throats and a track from those that are."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from gare.builder.layout import OTHER_SIDE
from gare.builder.lines import lines_for
from gare.builder.platforms import platform_named
from gare.builder.station import MINUTE, ApproachLine, Station
from gare.builder.traffic import Traffic, Turn
from gare.model import Gate, ImposedMove, ImposedStay, Kind, Running

NEAR = 15 * MINUTE  # a train that is planned on a platform within this time speaks against passing there
Crossings = tuple[tuple[Gate, Gate], ...]  # from the boundary inwards: the outer and the inner gate of each throat


class Passes:
    def __init__(self, station: Station, traffic: Traffic) -> None:
        self.station, self.site = station, station.site
        self.routes, self.routed = self.site.routes_by_ends(), self.site.routed_groups()
        self.moves: list[ImposedMove] = []
        self.stays: list[ImposedStay] = []
        self.elsewhere: list[Turn] = []  # those for which the station has no way through
        self._ways = cache(self._ways_of)
        platforms = [name for name, track in self.site.resources.items() if track.kind is Kind.PLATFORM]
        self._planned = cache(lambda code: platform_named(code, platforms))
        self.users: defaultdict[tuple[str | None, int], int] = defaultdict(int)  # by track and period
        for call in traffic.calls if traffic.passes else ():
            self.users[self._planned(call.platform), call.time // NEAR] += 1
        for turn in traffic.passes:
            self._add(turn)

    def _add(self, turn: Turn) -> None:
        """By its planned track, or else by one with no platform, or else by the one that is least used about then."""
        come, go = turn.arrival.time, turn.departure.time
        choices = [
            (track, inwards, self._ways(leaving, False)[track])
            for coming in lines_for(turn.arrival, self.station.lines)
            for leaving in lines_for(turn.departure, self.station.lines)
            for track, inwards in self._ways(coming, True).items()
            if coming.side != leaving.side and track in self._ways(leaving, False)
        ]
        if not choices:
            self.elsewhere.append(turn)
            return
        planned = self._planned(turn.arrival.platform)
        track, inwards, outwards = min(choices, key=lambda choice: self._demerit(choice[0], planned, come))
        self.users[track, come // NEAR] += 1
        self.stays.append(ImposedStay(track, come, max(go, come + 1)))
        for outer, inner in reversed(inwards):
            come -= self._time(outer, inner)
            self.moves += [ImposedMove(outer, inner, come)] * (come >= 0)
        for outer, inner in reversed(outwards):
            self.moves.append(ImposedMove(inner, outer, go))
            go += self._time(inner, outer)

    def _demerit(self, track: str, planned: str | None, time: int) -> tuple[bool, bool, int]:
        users = sum(self.users[track, time // NEAR + step] for step in (-1, 0, 1))
        return track != planned, self.site.resources[track].kind is Kind.PLATFORM, users

    def _time(self, origin: Gate, destination: Gate) -> int:
        routes = self.routes.get((origin, destination))
        return routes[0].travel_time if routes else self.site.resources[origin.resource].travel_time

    def _ways_of(self, line: ApproachLine, arrives: bool) -> dict[str, Crossings]:
        """To each platform or siding that the line reaches, the way through the fewest throats."""
        site, found = self.site, dict[str, Crossings]()
        boundary = (gate for gate, beyond in site.gates.items() if gate[:2] == (line.throat, line.side) and not beyond)
        own = (gate for gate in boundary if gate not in site.line_tracks or site.line_tracks[gate].line == line.name)
        queue: list[tuple[Gate, Crossings]] = [(gate, ()) for gate in own]
        seen = set()
        for outer, way in queue:
            for inner in self._across(outer, arrives):
                if (beyond := site.gates[inner]) and beyond not in seen:
                    seen.add(beyond)
                    if (kind := site.resources[beyond.resource].kind) is Kind.TRACK_GROUP:
                        queue.append((beyond, (*way, (outer, inner))))
                    elif kind in (Kind.PLATFORM, Kind.SINGLE_TRACK):
                        found.setdefault(beyond.resource, (*way, (outer, inner)))
        return found

    def _across(self, outer: Gate, arrives: bool) -> Iterator[Gate]:
        near, far = (Running.IN, Running.OUT) if arrives else (Running.OUT, Running.IN)
        for inner in self.site.gates if self.site.allows(outer, near) else ():
            if inner[:2] == (outer.resource, OTHER_SIDE[outer.side]) and self.site.allows(inner, far):
                if outer.resource not in self.routed or ((outer, inner) if arrives else (inner, outer)) in self.routes:
                    yield inner
