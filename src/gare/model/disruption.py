"""What has gone wrong on the day, as far as the rules must allow for it. It comes from a changes file alone."""

from bisect import bisect_right
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

NOTICE = 3600  # seconds before a change takes effect, from which on a train may be standing ready for it


class Outage(NamedTuple):
    """A track group that is closed, or a unit that cannot move, during [begin, end)."""

    name: str
    begin: int
    end: int


@dataclass(frozen=True, slots=True)
class Disruption:
    since: int  # the first instant that any change is about
    strikes: tuple[int, ...] = ()  # in order: the instants at which a change may keep a train where it is
    closed_groups: tuple[Outage, ...] = ()  # the instance also has imposed moves that stand for them
    failures: tuple[Outage, ...] = ()
    added: tuple[str, ...] = ()  # arrivals and departures

    def caught_from(self, set_off: int) -> float:
        """A train that set off for a stop then is *caught* there, if it is still there at the instant returned."""
        later = bisect_right(self.strikes, set_off)
        return self.strikes[later] - NOTICE if later < len(self.strikes) else inf

    def closure_at(self, group: str, time: int) -> Outage | None:
        """Of several, the one that began first."""
        return min(
            (each for each in self.closed_groups if each.name == group and each.begin <= time <= each.end), default=None
        )
