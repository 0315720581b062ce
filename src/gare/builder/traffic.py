"""The trains that come and go, as a timetable or a feed tells them."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from gare.errors import Fault
from gare.model import Fixed

MAX_LABEL = 80  # characters; ids are made of several labels
FORMULA_SIGNS = "=+-@'"  # a spreadsheet does not take as text what begins with one


@dataclass(frozen=True, eq=False, slots=True)
class TimetabledCall:
    """One arrival or one departure of a train."""

    arrives: bool
    train: str
    day: int  # of service, from 0
    time: int  # since the first day's midnight
    source: Fault  # its row
    services: tuple[str, ...] = ()  # the names of its service, the usual one first
    places: tuple[str, ...] = ()  # where it comes from or goes to, the nearest first
    platform: str = ""
    units: int = 0  # 0: not told
    stock: str = ""
    km: int = 0  # of the trip that it has made, or is to make
    seconds: int = 0  # the same
    km_left: int | None = None
    pins: frozenset[Fixed] = frozenset()

    def is_among(self, services: Iterable[str]) -> bool:
        return any(folded(name) == folded(own) for name in services for own in self.services)

    def __str__(self) -> str:
        return f"the {'arrival' if self.arrives else 'departure'} of {self.train}"


class Turn(NamedTuple):
    """An arrival, and the departure that its units are meant for."""

    arrival: TimetabledCall
    departure: TimetabledCall
    through: bool  # the same train runs on


@dataclass(frozen=True, slots=True)
class Traffic:
    title: str
    calls: tuple[TimetabledCall, ...]
    turns: tuple[Turn, ...]
    days: int
    bearings: Mapping[str, float] = field(default_factory=dict)  # of places from the station, in degrees
    modes: Mapping[str, str] = field(default_factory=dict)  # of services: Train, Metro or Tram
    assumed: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def only(self, wanted: Callable[[TimetabledCall], bool]) -> "Traffic":
        turns = (turn for turn in self.turns if wanted(turn.arrival) and wanted(turn.departure))
        return replace(self, calls=tuple(filter(wanted, self.calls)), turns=tuple(turns))


def label(text: str) -> str:
    """Someone else's text as a name: short, and on one line."""
    return " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text).split())[:MAX_LABEL].rstrip()


@lru_cache(maxsize=4096)
def folded(name: str) -> str:
    """What is compared, where one file names something of another."""
    return label(name).casefold()


def some(names: Iterable[str], most: int = 8) -> str:
    """The distinct names, for a message."""
    distinct = list(dict.fromkeys(names))
    return ", ".join(distinct[:most]) + (f" and {len(distinct) - most:,} more" if len(distinct) > most else "")
