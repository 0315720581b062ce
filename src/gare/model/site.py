"""The infrastructure: resources, and the gates between them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple


class Kind(StrEnum):
    PLATFORM = "platform"
    SINGLE_TRACK = "single track"
    FACILITY = "facility"
    YARD = "yard"
    TRACK_GROUP = "track group"

    @property
    def is_individual_track(self) -> bool:
        """Whether trains stand on it in one line, with at most one gate a side."""
        return self not in (Kind.YARD, Kind.TRACK_GROUP)


class Gate(NamedTuple):
    resource: str
    side: str  # "A" or "B"
    position: int  # the files' "index"

    @property
    def label(self) -> str:
        """As a plan writes it: `A3`."""
        return f"{self.side}{self.position}"


@dataclass(frozen=True, slots=True)
class Resource:
    id: str
    kind: Kind
    categories: frozenset[str]
    length: int | None = None  # individual tracks
    capacity: int | None = None  # single tracks and yards, in trains
    maintenance: str | None = None  # facilities: "D" or "T"
    travel_time: int = 0  # track groups: trTime
    headway: int = 0  # track groups: hwTime
    trains: int | None = None  # platforms: the most at a time, whatever their units (O4)


class ThroatRoute(NamedTuple):
    """One way through a track group, in one direction (O1)."""

    id: str
    origin: Gate
    destination: Gate
    sections: frozenset[str]  # the points and crossings that it locks
    travel_time: int

    def meets(self, other: "ThroatRoute") -> bool:
        """Whether two routes of one track group share a section or an end."""
        ends = self.origin, self.destination
        return other.origin in ends or other.destination in ends or not self.sections.isdisjoint(other.sections)


class Running(StrEnum):
    """Seen from the track group that has the gate."""

    IN = "in"
    OUT = "out"
    BOTH = "both"


class LineTrack(NamedTuple):
    """What a gate of a track group leads to, if that is a track of a running line (O2)."""

    name: str
    line: str
    direction: Running


@dataclass(frozen=True, slots=True)
class Site:
    resources: Mapping[str, Resource]
    gates: Mapping[Gate, Gate | None]  # each gate's neighbour; None at the site's boundary
    sequences: Mapping[str, tuple[str, ...]]  # track groups, in the order they are crossed
    # The operating rules. A challenge instance has none of these.
    routes: Mapping[str, ThroatRoute] = field(default_factory=dict)  # a track group that has any has no other way
    line_tracks: Mapping[Gate, LineTrack] = field(default_factory=dict)
    lines: Mapping[str, frozenset[str]] = field(default_factory=dict)  # by sequence; one that has none takes any

    def routes_by_ends(self) -> dict[tuple[Gate, Gate], list[ThroatRoute]]:
        found: dict[tuple[Gate, Gate], list[ThroatRoute]] = {}
        for route in self.routes.values():
            found.setdefault((route.origin, route.destination), []).append(route)
        return found

    def routed_groups(self) -> frozenset[str]:
        """The track groups that have a route table."""
        return frozenset(route.origin.resource for route in self.routes.values())

    def allows(self, gate: Gate, direction: Running) -> bool:
        """Whether a train may enter, or leave, a track group by this gate of it."""
        return gate not in self.line_tracks or self.line_tracks[gate].direction in (direction, Running.BOTH)

    def is_on_line(self, gate: Gate, sequence: str) -> bool:
        """Whether the trains of a sequence may use this gate at the boundary."""
        if sequence not in self.lines:
            return True
        return gate in self.line_tracks and self.line_tracks[gate].line in self.lines[sequence]
