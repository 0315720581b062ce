"""The options of one end of a turnaround, and which options of a later call each of them excludes."""

from __future__ import annotations

from gare.solver.conflicts.interface import Conflicts, Meeting
from gare.solver.data.constants import BITS, FOREVER, IMPOSSIBLE, MASK_BITS
from gare.solver.data.itinerary import Move
from gare.solver.data.network import Stop
from gare.solver.data.traffic import Call

MOST_TIMES = 12  # at which a call is tried
HALF_MASK = (1 << 31) - 1
RESIDUES = 67  # no two bits of a mask leave the same residue


class PlatformRoute:
    """One path between a call's line and one platform, with the instants at which it is an option."""

    def __init__(self, move: Move, stop: Stop) -> None:
        self.move = move  # at any time
        self.stop = stop
        self.count = 0
        self.times = [0] * MOST_TIMES  # at the platform
        self.options = [0] * MOST_TIMES


class CallOptions:
    """They are numbered from the cheapest, and a set of them is a mask. The last is not to run the call."""

    def __init__(self, call: Call, due: int, meeting: Meeting) -> None:
        self.call = call
        self.due = due  # the calls are decided in this order
        self.meeting = meeting
        # Of an arrival: the other end of its turnaround, and the least and the longest stay.
        self.departure: CallOptions | None = None
        self.least = self.longest = 0
        self.routes: list[PlatformRoute] = []
        self.count = 0
        self.route_of: list[PlatformRoute] = []
        self.times = [0] * MASK_BITS
        self.costs = [IMPOSSIBLE] * MASK_BITS
        self.by_residue = [IMPOSSIBLE] * RESIDUES  # the same, by that of the option's bit
        # For the beam.
        self.place = self.arrival_place = self.chosen = 0  # among the calls: its own, and that of its arrival
        self.low_key = self.high_key = 0
        self.excluded = [0] * MASK_BITS  # by each option of the call that is being decided

    def keep(self, offers: list[tuple[float, int, int, PlatformRoute]], cancelling: float) -> None:
        """The cheapest of them. Each is a cost, a number that tells it from the others, a time and a route."""
        offers.sort()
        for cost, _, time, route in offers[: MASK_BITS - 2]:
            if not route.count:
                self.routes.append(route)
            route.times[route.count], route.options[route.count] = time, self.count
            route.count += 1
            self.route_of.append(route)
            self.times[self.count] = time
            self._add(cost)
        self._add(max(cancelling, self.costs[self.count - 1]) if self.count else cancelling)

    def _add(self, cost: float) -> None:
        bit: int = BITS[self.count]
        self.costs[self.count] = self.by_residue[bit % RESIDUES] = cost
        self.count += 1

    def cheapest(self, gone: int) -> float:
        """The cost of the first option that is not among these; IMPOSSIBLE if there is none."""
        return self.by_residue[(~gone & (gone + 1)) % RESIDUES]

    def key_of(self, gone: int) -> int:
        """A hash of a set of options. That of a union is the sum of its parts'."""
        return (gone & HALF_MASK) * self.low_key + (gone >> 31) * self.high_key

    def excludes(self, later: CallOptions, conflicts: Conflicts) -> bool:
        """Fill in `later.excluded`. Returns whether it has anything."""
        for option in range(self.count):
            later.excluded[option] = 0
        is_own = later is self.departure
        is_any = is_own
        if is_own:
            cancelled: int = BITS[later.count - 1]
            for option in range(self.count):
                later.excluded[option] = cancelled if option + 1 < self.count else cancelled - 1
        for route in self.routes:
            for other in later.routes:
                conflicts.meet(route.move, other.move, self.meeting)
                is_any |= self._exclude(route, later, other)
        return is_any

    def _exclude(self, route: PlatformRoute, later: CallOptions, other: PlatformRoute) -> bool:
        """A *gap* is the time from this call to the later one, at their platforms."""
        own, theirs = route.move.corridor, other.move.corridor
        arrives, is_arrival = self.call.sign > 0, later.call.sign > 0
        shift = (theirs.duration if is_arrival else 0) - (own.duration if arrives else 0)
        after, before = self.meeting.after + shift, self.meeting.before + shift  # the gaps between these are too near
        least, most, earliest = -FOREVER, FOREVER, 0
        if later is self.departure:
            least, most = max(self.least, theirs.turn if own.in_side == theirs.out_side else 0), self.longest
            least = least if route.stop is other.stop else FOREVER
        elif route.stop is other.stop:  # trains use a platform one at a time, in the order in which they are due
            if is_arrival:
                least, earliest = 0, 0 if self.departure is None else self.departure.call.time
            elif arrives and later.arrival_place < self.place:
                most = 0
        if arrives and is_arrival and own.entrance == theirs.entrance and self.due < later.due:
            least = max(least, 0)  # O3
        if least == -FOREVER and most == FOREVER and after >= before:
            return False
        is_any = False
        for at in range(route.count):
            mask = 0
            for index in range(other.count):
                gap = other.times[index] - route.times[at]
                if after < gap < before or not least <= gap <= most or other.times[index] < earliest:
                    bit = 1
                    mask |= bit << other.options[index]
            later.excluded[route.options[at]] |= mask
            is_any |= mask != 0
        return is_any
