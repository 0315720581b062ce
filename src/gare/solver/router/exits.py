"""When an open stay cannot be left. The trials of one attempt share this, so none tries again what another has."""

from gare.solver.data.constants import FAR, FOREVER, MASK_BITS
from gare.solver.data.network import Corridor, Stop

MOST_INTERVALS = 32


class LastExits:
    """For each member, the last instant at which other trains let it be left."""

    def __init__(self) -> None:
        self.bits = [0] * MASK_BITS  # the members
        self.instants = [0] * MASK_BITS
        self.clear()

    def clear(self) -> None:
        self.count = 0
        self.last = FAR  # the latest of them, once they are known

    def note(self, stop: Stop, last_exit: int) -> None:
        self.last = max(self.last, last_exit) if self.count else last_exit
        self.bits[self.count], self.instants[self.count] = stop.bit, last_exit
        self.count += 1

    def too_late(self, time: int) -> int:
        """The members that can no longer be left at this instant."""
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


class BlockedIntervals:
    """The spans of instants at which a corridor leads from none of some members to any of some targets."""

    def __init__(self) -> None:
        self.count = 0
        self.corridors = [0] * MOST_INTERVALS  # by blocked interval
        self.origins = [0] * MOST_INTERVALS
        self.targets = [0] * MOST_INTERVALS
        self.firsts = [0] * MOST_INTERVALS
        self.lasts = [0] * MOST_INTERVALS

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
        if at < MOST_INTERVALS:
            self.corridors[at], self.origins[at], self.targets[at] = corridor.index, origins, targets
            self.firsts[at], self.lasts[at], self.count = first, last, at + 1

    def blocked_for(self, corridor: Corridor, origins: int, targets: int, time: int, forward: bool) -> int:
        """How far the instant must move to get out of a blocked interval; 0 if it is in none."""
        for at in range(self.count):
            if self.corridors[at] == corridor.index and self.firsts[at] <= time <= self.lasts[at]:
                if not (origins & ~self.origins[at] or targets & ~self.targets[at]):
                    return self.lasts[at] + 1 - time if forward else time + 1 - self.firsts[at]
        return 0
