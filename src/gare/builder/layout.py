"""Laying out an invented site. `gare generate` draws its dimensions; `gare build` takes them from the traffic.

The platforms end in a *throat*, at one end or at both. From a throat, *lines* run to the boundary, and beside them lie
*depots*: a fan of tracks to a yard, sidings and facilities.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

from gare.model import Gate, Kind, Resource, Site

OTHER_SIDE = {"A": "B", "B": "A"}

# Arrivals a day for each depot and each siding.
ARRIVALS_PER_DEPOT = 100
ARRIVALS_PER_SIDING = 30


class LaidTrackGroup(NamedTuple):
    """A track group."""

    travel_time: int
    headway: int
    name: str = ""  # blank: it is numbered


class Approach(Enum):
    FAN = auto()  # dead ends, straight off the throat
    BRANCH = auto()  # the same, off the line's first track group
    LOOP = auto()  # the facilities are open at the back, towards a headshunt
    SWITCHBACK = auto()  # the yard is reached by reversing in a headshunt


@dataclass(frozen=True, slots=True)
class Depot:
    access: Approach
    fan: LaidTrackGroup
    leads: int  # tracks to the fan
    entrance: str  # the side by which its tracks are entered
    categories: frozenset[str]  # of the yard and the facilities
    places: int  # in the yard
    yard_leads: int
    sidings: Sequence[tuple[int, int]]  # length and capacity
    facilities: Sequence[tuple[str, int]]  # type and length
    back: LaidTrackGroup | None = None  # of a loop


class SiteBuilder:
    """Gates are numbered in the order in which they are laid, so everything is built from left to right."""

    def __init__(self, categories: frozenset[str], words: Mapping[Kind, str] | None = None) -> None:
        """What is given no name is called by the word for its kind, and a number."""
        self.categories = categories
        self.words = words or {kind: kind.title().replace(" ", "") for kind in Kind}
        self.resources: dict[str, Resource] = {}
        self.gates: dict[Gate, Gate | None] = {}
        self.sidings: list[str] = []  # the single tracks on which a standing train is in nobody's way
        self._numbered: Counter[Kind] = Counter()
        self._gates_laid: Counter[tuple[str, str]] = Counter()

    def site(self, sequences: Mapping[str, tuple[str, ...]]) -> Site:
        by_kind = {name: r for kind in Kind for name, r in self.resources.items() if r.kind is kind}
        return Site(by_kind, self.gates, sequences)

    def track_group(self, crossing: LaidTrackGroup) -> str:
        return self._add(Kind.TRACK_GROUP, crossing.name, travel_time=crossing.travel_time, headway=crossing.headway)

    def platform(self, throats: Mapping[str, str], length: int, name: str = "") -> str:
        """`throats` has the throat at each open end."""
        platform = self._add(Kind.PLATFORM, name, length=length)
        for end, throat in throats.items():
            self._join(platform, end, throat)
        return platform

    def through_track(self, throats: Mapping[str, str], length: int, name: str) -> None:
        """One with no platform."""
        track = self._add(Kind.SINGLE_TRACK, name, length=length, capacity=1)
        for end, throat in throats.items():
            self._join(track, end, throat)

    def line(
        self,
        throat: str,
        end: str,
        crossings: Sequence[LaidTrackGroup],
        tracks: int,
        left: Depot | None,
        right: Depot | None,
    ) -> list[str]:
        """A chain of track groups from the throat to the boundary, and the depots beside it."""
        chain = [self.track_group(crossing) for crossing in crossings]
        branching = sum(depot.leads for depot in (left, right) if depot and depot.access is Approach.BRANCH)
        if branching:
            self._join(throat, end, chain[0], tracks + branching)
        if left:
            self._depot(left, throat, chain[0], end)
        if not branching:
            self._join(throat, end, chain[0], tracks)
        for inner, outer in zip(chain, [*chain[1:], None], strict=True):
            self._join(inner, end, outer, tracks)
        if right:
            self._depot(right, throat, chain[0], end)
        return chain

    def _depot(self, depot: Depot, throat: str, line: str, end: str) -> None:
        fan, entrance = self.track_group(depot.fan), depot.entrance
        self._join(line if depot.access is Approach.BRANCH else throat, end, fan, depot.leads)
        yard = self._add(Kind.YARD, categories=depot.categories, capacity=depot.places)
        self._join(
            fan, OTHER_SIDE[end] if depot.access is Approach.SWITCHBACK else end, yard, depot.yard_leads, entrance
        )
        for length, capacity in depot.sidings:
            siding = self._add(Kind.SINGLE_TRACK, length=length, capacity=capacity)
            self._join(fan, end, siding, 1, entrance)
            if depot.access is not Approach.SWITCHBACK:
                self.sidings.append(siding)
        back = self.track_group(depot.back) if depot.back else None
        for maintenance, length in depot.facilities:
            facility = self._add(Kind.FACILITY, categories=depot.categories, length=length, maintenance=maintenance)
            self._join(fan, end, facility, 1, entrance)
            if back:
                self._join(facility, OTHER_SIDE[entrance], back, 1, OTHER_SIDE[end])
        if back:
            self._join(back, end, self._add(Kind.SINGLE_TRACK, length=450, capacity=3))

    def _add(self, kind: Kind, name: str = "", categories: frozenset[str] | None = None, **features: Any) -> str:
        if not name:
            self._numbered[kind] += 1
            name = f"{self.words[kind]}{self._numbered[kind]}"
        self.resources[name] = Resource(name, kind, categories or self.categories, **features)
        return name

    def _join(self, resource: str, side: str, other: str | None, tracks: int = 1, other_side: str = "") -> None:
        """Lay tracks from one side of a resource to another resource, or to the boundary."""
        for _ in range(tracks):
            gate = self._next_gate(resource, side)
            self.gates[gate] = neighbour = self._next_gate(other, other_side or OTHER_SIDE[side]) if other else None
            if neighbour:
                self.gates[neighbour] = gate

    def _next_gate(self, resource: str, side: str) -> Gate:
        self._gates_laid[resource, side] += 1
        return Gate(resource, side, self._gates_laid[resource, side])
