"""When a call that may be held can be run. Whatever blocks an instant says how long to hold it."""

from gare.solver.data.constants import FAR
from gare.solver.data.network import Corridor
from gare.solver.data.traffic import Call
from gare.solver.ledger.ledger import Ledger
from gare.solver.rules.queue import wait_for_turn

MOST_INSTANTS = 256  # that one attempt looks at, for one call


class Holds:
    """Times are as on the clock here, for a departure too. The ledger must not change between `begin` and the last
    question, since the answers are remembered.
    """

    call: Call

    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self.now = self.earliest = self.latest = 0
        self.rate = 0.0  # of each second
        self.reached = 0  # after `first_open`: all the platforms of its corridor that are open at that instant
        # By instant that was looked at.
        self.count = 0
        self.corridors = [0] * MOST_INSTANTS
        self.times = [0] * MOST_INSTANTS
        self.jumps = [0] * MOST_INSTANTS
        self.platforms = [0] * MOST_INSTANTS

    def begin(self, call: Call, now: int, earliest: int, rate: float, budget: float) -> None:
        """Its sequence may begin at `now`, and it may be at its platform at `earliest`."""
        self.now = now
        self.call, self.earliest, self.rate, self.count = call, max(call.time, earliest), rate, 0
        self.latest = call.time + (call.max_hold if rate * call.max_hold <= budget else int(budget / rate))

    def cost_at(self, time: int) -> float:
        return self.rate * (time - self.call.time)

    def first_open(self, corridor: Corridor, time: int, members: int) -> int:
        """The first instant from `time` on at which the call can be run on one of these platforms, or FAR."""
        time = max(time, self.earliest, self.now + (corridor.duration if self.call.sign > 0 else 0))
        while time <= self.latest:
            at = self._look(corridor, time)
            if at < 0:
                break
            if self.platforms[at] & members:
                self.reached = self.platforms[at]
                return time
            time += self.jumps[at]
        return FAR

    def _look(self, corridor: Corridor, time: int) -> int:
        """Where the answer for this instant is kept; -1 if there is no room for more."""
        for at in range(self.count):
            if self.times[at] == time and self.corridors[at] == corridor.index:
                return at
        at, sign, conflicts = self.count, self.call.sign, self.ledger.conflicts
        if at == MOST_INSTANTS:
            return -1
        self.count += 1
        self.corridors[at], self.times[at], self.platforms[at] = corridor.index, time, 0
        self.jumps[at] = wait_for_turn(self.call, corridor, time, self.ledger)
        if not self.jumps[at]:
            channels = conflicts.channels
            conflicts.find(corridor, sign * time - corridor.duration, sign, 1, -1, sign > 0, channels)
            self.jumps[at] = max(1, channels.jump)
            for index in range(channels.count):
                self.platforms[at] |= channels.targets[index]
        return at


def least_hold_near(call: Call, hold: int, span: int) -> int:
    """Where a `span` of holds begins that a move of the search chooses among, for a call that has this one."""
    return max(0, hold - span // 2) if call.max_hold > span else 0
