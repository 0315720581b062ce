"""What an itinerary is built of while the router works on it.

It grows from both of its calls at once. So that one code serves both halves, times in the router run away from
the call: as they are after an arrival, and negated before a departure. "Enter" and "leave" are meant likewise.
"""

from __future__ import annotations

from gare.solver.conflicts.interface import Channels
from gare.solver.costs.dwell import cost_off_ideal
from gare.solver.data.constants import FOREVER
from gare.solver.data.itinerary import Move
from gare.solver.data.network import Corridor, Group, Stop
from gare.solver.router.exits import BlockedIntervals, LastExits


class OpenStay:
    """A stay of which only the entry is settled: its instant, its corridor, and the stays before it.

    When it will end is open, and so is which of the `members` of its group it is on.
    """

    group: Group
    corridor: Corridor | None  # None where an initial train starts

    def __init__(self) -> None:
        self.channels = Channels()  # out of it, at the instant being tried
        self.targets = 0  # the members that they should lead to
        self.last_exits = LastExits()
        self.blocked = BlockedIntervals()
        self.clear()

    def clear(self) -> None:
        self.last_exits.clear()
        self.blocked.clear()
        self.time = self.side = self.rank = 0
        self.members = 0
        self.preferred = -1  # the members that do not pay `surcharge`
        self.move: Move | None = None  # if it enters by a move that exists: another train's, or its own former one
        self.load = 0  # the room that it needs
        self.hold = 0  # seconds of coupling before it may leave
        self.service = 0  # maintenance that it gets here
        self.served = 0  # and all that it had before
        self.longest = self.ideal = 0  # stay
        self.cost = self.surcharge = 0.0  # of all that came before; of a platform that is not preferred
        self.rate = self.long_rate = 0.0  # the cost of each second short of the ideal stay, and of each beyond it
        self.if_held = 0  # the members that it could be on if its call were held longer
        self.appeal = 0.0  # its weight, when the router draws a stay to go on from
        self.previous: OpenStay | None = None
        self.previous_stop: Stop | None = None
        # Of a train that is under way.
        self.coupled_move: Move | None = None  # by which a train leaves that it is coupled to already
        self.may_wait = False  # whether it may wait here for its departure, whatever the limits on its dwell
        self.closes_after = FOREVER  # seconds, whatever it waits for

    def longest_with(self, late: OpenStay) -> int:
        """Of a stay that this half shares with the departure's."""
        return min(self.closes_after, FOREVER if self.may_wait else max(self.longest, late.longest))


class StayPool:
    """Open stays are reused from one routing attempt to the next."""

    def __init__(self) -> None:
        self.stays: list[OpenStay] = []
        self.used = 0

    def enter(self, group: Group, corridor: Corridor | None, time: int, members: int, load: int) -> OpenStay:
        if self.used == len(self.stays):
            self.stays.append(OpenStay())
        stay = self.stays[self.used]
        self.used += 1
        stay.clear()
        stay.group, stay.corridor, stay.time, stay.members, stay.load = group, corridor, time, members, load
        stay.side = 0 if corridor is None else corridor.in_side
        stay.longest = group.longest
        return stay

    def follow(self, previous: OpenStay, stop: Stop, corridor: Corridor, time: int, members: int) -> OpenStay:
        """The stay that a train comes to by leaving `previous`, which was on `stop`, at `time`."""
        stay = self.enter(corridor.target, corridor, time + corridor.duration, members, previous.load)
        stay.previous, stay.previous_stop = previous, stop
        stay.served = previous.served | previous.service
        stay.cost = previous.cost + cost_off_ideal(
            previous.rate, previous.long_rate, time - previous.time - previous.ideal
        )
        if not previous.preferred & stop.bit:
            stay.cost += previous.surcharge
        return stay
