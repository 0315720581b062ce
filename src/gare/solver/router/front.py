"""Half-built routes. Times here run away from the call: as they are after an arrival, negated before a departure."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import FAR
from gare.solver.intervals import MultiInterval

if TYPE_CHECKING:
    from gare.runtime.rng import Rng
    from gare.solver.occupancy.route import Run
    from gare.solver.station.network import Corridor, Group, Stop


class Stand:
    """A stay whose near end is settled, and the stands that lead to it."""

    front: Front
    stop: Stop
    previous: Stand | None

    def __init__(self) -> None:
        self.cost = 0.0  # of everything before it
        self.exits = MultiInterval(0, -1)


class Front:
    """The stops of one group that a train could enter at one instant, by one corridor."""

    group: Group
    corridor: Corridor | None  # None where an initial train starts

    def __init__(self) -> None:
        self.stands: list[Stand] = []
        self.clear()

    def clear(self) -> None:
        del self.stands[:]
        self.time = self.side = self.rank = 0
        self.run: Run | None = None  # another train's, if this one rides along
        self.size = 0  # the room that it needs
        self.hold = 0  # seconds of coupling before it may leave
        self.service = 0  # maintenance that it gets here
        self.longest = self.ideal = 0  # stay
        self.rate = 0.0  # the cost of each second off the ideal stay
        self.cost = float(FAR)  # of its cheapest stand
        self.exits_side = 0  # the side that its stands' exits were last found for
        # After `look`: how much later, or sooner, another stand could be left.
        self.wait = self.hurry = FAR

    def add(self, stand: Stand) -> None:
        self.cost = min(self.cost, stand.cost) if self.stands else stand.cost
        self.stands.append(stand)

    def look(self, time: int, budget: float) -> int:
        """The members that are within the budget and can be left at `time`."""
        members = 0
        self.wait = self.hurry = FAR
        for stand in self.stands:
            if stand.cost < budget:
                exits = stand.exits
                for i in range(exits.count):
                    if time < exits.lows[i]:
                        self.wait = min(self.wait, exits.lows[i] - time)
                        break
                    if time <= exits.highs[i]:
                        members |= stand.stop.bit
                        break
                    self.hurry = min(self.hurry, time - exits.highs[i])
        return members

    def cheapest(self, members: int, rng: Rng) -> Stand:
        """Among these members, of which it has at least one; ties fall at random."""
        best = self.stands[0]
        ties = 0
        for stand in self.stands:
            if stand.stop.bit & members:
                if not ties or stand.cost < best.cost:
                    best, ties = stand, 1
                elif stand.cost == best.cost:
                    ties += 1
                    if rng.below(ties) == 0:
                        best = stand
        return best


class Pool:
    """Fronts and stands are reused from one routing attempt to the next."""

    def __init__(self) -> None:
        self.fronts: list[Front] = []
        self.stands: list[Stand] = []
        self.fronts_used = self.stands_used = 0

    def recycle(self) -> None:
        self.fronts_used = self.stands_used = 0

    def front(self, group: Group, corridor: Corridor | None, time: int, size: int) -> Front:
        if self.fronts_used == len(self.fronts):
            self.fronts.append(Front())
        front = self.fronts[self.fronts_used]
        self.fronts_used += 1
        front.clear()
        front.group, front.corridor, front.time, front.size = group, corridor, time, size
        front.side = 0 if corridor is None else corridor.in_side
        front.longest = group.longest
        return front

    def stand(self, front: Front, stop: Stop, previous: Stand | None, cost: float) -> Stand:
        """A stand for this front, not yet added to it."""
        if self.stands_used == len(self.stands):
            self.stands.append(Stand())
        stand = self.stands[self.stands_used]
        self.stands_used += 1
        stand.front, stand.stop, stand.previous, stand.cost = front, stop, previous, cost
        return stand
