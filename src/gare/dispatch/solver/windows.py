"""The gaps that the scheduled trains leave for an operation, and what it would take to stay too long in one."""

from array import array

from gare.dispatch.solver.network import Network
from gare.dispatch.solver.schedule import DispatchSchedule

NEVER = 1 << 61
DEPTH_BITS = 23
NOBODY = OFF_PATH = -1


class Windows:
    """A cursor over the windows of one operation, in order. The fields describe the current window.

    A train that enters and leaves at ranks in [opens, closes) cannot deadlock, however long it really takes.
    It may enter at `ready`, when the train `opener` has gone. If it leaves after `free` it holds up the train `victim`;
    after `due`, that costs the victim something; after `limit`, some train misses an upper bound.
    """

    def __init__(self, network: Network, schedule: DispatchSchedule) -> None:
        self.network = network
        self.schedule = schedule
        self.behind = array("i", [0] * network.uses)  # for each use of the operation, the use that it would follow
        # For each scheduled event, its train taken alone: the latest time at no extra cost, the latest time at all,
        # and the least time from there to the train's last event.
        self.latest_free = array("q", [0] * network.end)
        self.latest = array("q", [0] * network.end)
        self.to_go = array("q", [0] * network.end)
        self.op = 0
        self.train = NOBODY  # the one that is being routed: what is left of its path is not in its way
        self.opens = self.closes = self.ready = self.free = self.due = self.limit = 0
        self.opener = self.victim = NOBODY
        self.opener_lead = self.victim_lead = 0

    def start(self, op: int, rank: int) -> bool:
        """Go to the first window that closes after this rank; False if there is none."""
        self.op, self.train = op, self.network.train[op]
        for use in range(self.network.first_use[op], self.network.first_use[op + 1]):
            self.behind[use] = self.schedule.seek(self.network.resource[use], rank)
        return self._find()

    def stay(self, op: int) -> None:
        """Go to the window that a scheduled operation is in."""
        self.op, self.train = op, self.network.train[op]
        for use in range(self.network.first_use[op], self.network.first_use[op + 1]):
            self.behind[use] = use
        self._find()

    def advance(self) -> bool:
        """Go to the next window; False if there is none."""
        if self.closes == NEVER:
            return False
        self._pass(self.closes)
        return self._find()

    def _pass(self, rank: int) -> None:
        for use in range(self.network.first_use[self.op], self.network.first_use[self.op + 1]):
            after = self.schedule.later.value[self.behind[use]]
            while self.schedule.rank.value[self.network.user[after]] <= rank:
                self.behind[use] = after
                after = self.schedule.later.value[after]

    def _find(self) -> bool:
        while True:
            self.opens = -2
            self.closes = NEVER
            for use in range(self.network.first_use[self.op], self.network.first_use[self.op + 1]):
                before = self.behind[use]
                if before < self.network.uses:
                    leaving = self.schedule.following.value[self.network.user[before]]
                    self.opens = max(self.opens, self.schedule.rank.value[leaving])
                entering = self.network.user[self.schedule.later.value[before]]
                self.closes = min(self.closes, self.schedule.rank.value[entering])
            if self.opens == NEVER:
                return False
            if self.opens < self.closes:
                self._describe()
                return True
            self._pass(self.opens)

    def _describe(self) -> None:
        self.ready = 0
        self.free = self.due = self.limit = NEVER
        self.opener = self.victim = NOBODY
        for use in range(self.network.first_use[self.op], self.network.first_use[self.op + 1]):
            before = self.behind[use]
            if before < self.network.uses and self.network.user_train[before] != self.train:
                self._follow(before)
            after = self.schedule.later.value[before]
            if after < self.network.uses and self.network.user_train[after] != self.train:
                self._precede(self.network.user[after], self.network.release[use])

    def _follow(self, use: int) -> None:
        ready = self.schedule.released(use) >> DEPTH_BITS
        if ready >= self.ready:
            self.ready = ready
            self.opener = self.network.user_train[use]
            self.measure(self.opener)
            leaving = self.schedule.following.value[self.network.user[use]]
            self.opener_lead = self.to_go[leaving] - self.network.release[use]

    def _precede(self, op: int, release: int) -> None:
        self.measure(self.network.train[op])
        self.free = min(self.free, (self.schedule.rank.value[op] >> DEPTH_BITS) - release)
        self.limit = min(self.limit, self.latest[op] - release)
        if self.victim == NOBODY or self.latest_free[op] - release < self.due:
            self.due = self.latest_free[op] - release
            self.victim = self.network.train[op]
            self.victim_lead = self.to_go[op] + release

    def measure(self, train: int) -> None:
        """Work out a train's margins, backwards along its path, if it has moved since the last time."""
        if not self.schedule.moved[train]:
            return
        self.schedule.moved[train] = 0
        op = self.network.first[train + 1] - 1
        if self.schedule.following.value[op] == OFF_PATH:
            op = self.schedule.bridge(train)
        latest_free = latest = NEVER
        to_go = 0
        while True:
            if op >= self.network.operations:  # what a bridge stands for is taken to have no time to spare
                latest_free = self.schedule.time(op)
            elif self.network.first_cost[op] < self.network.first_cost[op + 1]:
                latest_free = min(latest_free, self.network.same_cost_until(op, self.schedule.time(op)))
            latest = min(latest, self.network.start_ub[op])
            self.latest_free[op] = latest_free
            self.latest[op] = latest
            self.to_go[op] = to_go
            op = self.schedule.preceding.value[op]
            if op == OFF_PATH:
                return
            latest_free -= self.network.duration[op]
            latest -= self.network.duration[op]
            to_go += self.network.duration[op]
