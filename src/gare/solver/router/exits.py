"""When an open stay cannot be left. The trials of one attempt share this, so none tries again what another has."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import FAR, FOREVER

if TYPE_CHECKING:
    from gare.solver.station.network import Corridor, Stop

MOST_SPELLS = 32  # the length of their arrays


class Limits:
    """A member's *limit* is the last instant at which other trains let it be left."""

    def __init__(self) -> None:
        self.bits = [0] * 62  # by limit: its member
        self.instants = [0] * 62
        self.clear()

    def clear(self) -> None:
        self.count = 0
        self.last = FAR  # the latest of them, once they are known

    def note(self, stop: Stop, limit: int) -> None:
        self.last = max(self.last, limit) if self.count else limit
        self.bits[self.count], self.instants[self.count] = stop.bit, limit
        self.count += 1

    def too_late(self, time: int) -> int:
        """The members whose limit this instant is past."""
        members = 0
        for index in range(self.count):
            members |= self.bits[index] if self.instants[index] < time else 0
        return members

    def since(self, time: int) -> int:
        """How much sooner it is no longer too late for one of them."""
        since = FOREVER
        for index in range(self.count):
            since = min(since, time - self.instants[index]) if self.instants[index] < time else since
        return since


class Spells:
    """A *spell* is a span of instants at which a corridor leads from none of some members to any of some targets."""

    def __init__(self) -> None:
        self.count = 0
        self.corridors = [0] * 32  # by spell
        self.origins = [0] * 32
        self.targets = [0] * 32
        self.firsts = [0] * 32
        self.lasts = [0] * 32

    def clear(self) -> None:
        self.count = 0

    def note(self, corridor: Corridor, origins: int, targets: int, first: int, last: int) -> None:
        """It is joined to one that it touches. With no room left, it is forgotten."""
        for at in range(self.count):
            if self.corridors[at] == corridor.index and self.origins[at] == origins and self.targets[at] == targets:
                if first <= self.lasts[at] + 1 and self.firsts[at] <= last + 1:
                    self.firsts[at], self.lasts[at] = min(first, self.firsts[at]), max(last, self.lasts[at])
                    return
        at = self.count
        if at < MOST_SPELLS:
            self.corridors[at], self.origins[at], self.targets[at] = corridor.index, origins, targets
            self.firsts[at], self.lasts[at], self.count = first, last, at + 1

    def shut_for(self, corridor: Corridor, origins: int, targets: int, time: int, forward: bool) -> int:
        """How far the instant must move to get out of a spell; 0 if it is in none."""
        for at in range(self.count):
            if self.corridors[at] == corridor.index and self.firsts[at] <= time <= self.lasts[at]:
                if not (origins & ~self.origins[at] or targets & ~self.targets[at]):
                    return self.lasts[at] + 1 - time if forward else time + 1 - self.firsts[at]
        return 0
