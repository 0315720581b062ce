"""The trains that come and go, as a timetable or a feed tells them."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from gare.errors import Fault
from gare.model import DAY, Fixed

MAX_LABEL = 80  # characters; ids are made of several labels
MODES = ("Train", "Metro", "Tram")
LISTING = " | "  # between names in one cell
FORMULA_SIGNS = "=+-@'"  # a spreadsheet does not take as text what begins with one


@dataclass(frozen=True, eq=False, slots=True)
class TimetabledCall:
    """One arrival or one departure of a train."""

    arrives: bool
    train: str
    day: int  # of service, from 0; a night train of the day before has -1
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
    mode: str = ""  # blank: not told
    bearing: int | None = None  # of its next stop from the station, in degrees from north
    heading: int | None = None  # the same of its track, just outside the station

    @property
    def clock(self) -> int:
        """Since the midnight of its own day, or of the first."""
        return self.time - max(0, self.day) * DAY

    @property
    def direction(self) -> int | None:
        """The best that is known of which way it goes."""
        return self.bearing if self.heading is None else self.heading

    def is_among(self, services: Iterable[str]) -> bool:
        return any(folded(name) == folded(own) for name in services for own in self.services)

    def __str__(self) -> str:
        return f"the {'arrival' if self.arrives else 'departure'} of {self.train}"


class Turn(NamedTuple):
    """An arrival, and the departure that its units are meant for. A train that splits or joins has several."""

    arrival: TimetabledCall
    departure: TimetabledCall
    through: bool  # the same train runs on

    def other(self, call: TimetabledCall) -> TimetabledCall:
        return self.departure if call.arrives else self.arrival


@dataclass(frozen=True, slots=True)
class Traffic:
    title: str
    calls: tuple[TimetabledCall, ...]
    turns: tuple[Turn, ...]
    days: int
    passes: tuple[Turn, ...] = ()  # the trains that do not stop; their calls are not among the others
    station: str = ""  # its name, if that is told
    first: date | None = None  # the same for the first day
    assumed: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def only(self, wanted: Callable[[TimetabledCall], bool]) -> "Traffic":
        turns, passes = (
            tuple(turn for turn in each if wanted(turn.arrival) and wanted(turn.departure))
            for each in (self.turns, self.passes)
        )
        return replace(self, calls=tuple(filter(wanted, self.calls)), turns=turns, passes=passes)

    @property
    def moves(self) -> tuple[TimetabledCall, ...]:
        """The calls, and the way in and the way out of each train that passes."""
        return (*self.calls, *(call for turn in self.passes for call in turn[:2]))

    def turns_by_call(self) -> dict[TimetabledCall, list[Turn]]:
        """The shortest first."""
        found = defaultdict(list)
        for turn in sorted(self.turns, key=lambda turn: turn.departure.time - turn.arrival.time):
            found[turn.arrival].append(turn)
            found[turn.departure].append(turn)
        return dict(found)


def label(text: str) -> str:
    """Someone else's text as a name: short, and on one line."""
    return " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text).split())[:MAX_LABEL].rstrip()


def listed_label(text: str) -> str:
    """The same for a name that may have to stand in a list."""
    return label(text.replace("|", "/"))


@lru_cache(maxsize=4096)
def folded(name: str) -> str:
    """What is compared, where one file names something of another."""
    return label(name).casefold()


def some(names: Iterable[str], most: int = 8) -> str:
    """The distinct names, for a message."""
    distinct = list(dict.fromkeys(names))
    return ", ".join(distinct[:most]) + (f" and {len(distinct) - most:,} more" if len(distinct) > most else "")
