"""What an explanation says."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from gare.io.times import format_duration
from gare.model import Arrival, Departure, InitialTrain

Subject = Arrival | Departure | InitialTrain
KINDS = {Departure: "departure", Arrival: "arrival", InitialTrain: "initial train"}


class Cause(StrEnum):
    HORIZON = "outside the horizon"
    SEQUENCE = "sequence blocked"
    CLOSED = "track group closed"
    PLATFORM = "no platform"
    TRAIN = "no compatible train in time"
    MAINTENANCE = "no maintenance slot"
    COUPLING = "no way to couple or split"
    PARKING = "no way to park"
    PIN = "pinned"
    LINK = "would break a later departure"
    COST = "costs more than it saves"
    PAST = "over before now"
    NONE = "can be covered"
    UNKNOWN = "not examined in time"


class Finding(NamedTuple):
    cause: Cause
    detail: str
    trains: tuple[str, ...] = ()  # in the way, or tried
    resources: tuple[str, ...] = ()  # where it is stopped


@dataclass(frozen=True, slots=True)
class Explanation:
    id: str
    kind: str  # "departure", "arrival" or "initial train"
    time: int
    cause: Cause
    detail: str
    trains: tuple[str, ...]
    resources: tuple[str, ...]
    any_plan: bool  # proved of every plan; otherwise found of this one

    @property
    def scope(self) -> str:
        return "in any plan" if self.any_plan else "in this plan"


class Deviation(NamedTuple):
    """A service that runs, but is held or is off its planned platform."""

    service: str  # the id of its joint, or its own
    time: int  # at which it is due
    hold: int
    platform: str
    planned: tuple[str, ...]  # none if it is on one of them
    trains: tuple[str, ...]
    detail: str  # what is in its way, if that was found

    def __str__(self) -> str:
        held = [f"is held for {format_duration(self.hold)}"] * bool(self.hold)
        moved = [f"is on {self.platform} instead of {either(self.planned)}"] * bool(self.planned)
        return f"{self.service} {listed(held + moved)}."


class Count(NamedTuple):
    cause: Cause
    departures: int
    trains: int
    any_plan: int


@dataclass(frozen=True, slots=True)
class Diagnosis:
    explanations: tuple[Explanation, ...]  # in time order
    caveats: tuple[str, ...] = ()
    deviations: tuple[Deviation, ...] = ()  # in time order; only under the operating rules

    def counts(self) -> list[Count]:
        """By cause, the commonest first."""
        counts = []
        for cause, total in Counter(each.cause for each in self.explanations).most_common():
            own = [each for each in self.explanations if each.cause is cause]
            departures = sum(each.kind == "departure" for each in own)
            counts.append(Count(cause, departures, total - departures, sum(each.any_plan for each in own)))
        return counts

    def bottlenecks(self) -> list[tuple[str, int]]:
        """The track groups by the number of sequences blocked on them."""
        blocked = (each for each in self.explanations if each.cause is Cause.SEQUENCE)
        return Counter(group for each in blocked for group in each.resources).most_common()


def time_of(subject: Subject) -> int:
    return 0 if isinstance(subject, InitialTrain) else subject.time


def train_of(origin: Arrival | InitialTrain) -> str:
    return origin.train if isinstance(origin, Arrival) else origin.id


def listed(names: Sequence[str], most: int = 4, link: str = "and") -> str:
    """`a, b and c`, cut short if there are many."""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} more"]
    return f" {link} ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def either(names: Collection[str]) -> str:
    return listed(sorted(names), link="or")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
