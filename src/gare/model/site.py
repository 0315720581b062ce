"""The infrastructure: resources, and the gates between them."""

from collections.abc import Mapping
from dataclasses import dataclass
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


@dataclass(frozen=True, slots=True)
class Site:
    resources: Mapping[str, Resource]
    gates: Mapping[Gate, Gate | None]  # each gate's neighbour; None at the site's boundary
    sequences: Mapping[str, tuple[str, ...]]  # track groups, in the order they are crossed
