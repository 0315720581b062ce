"""Paths for some of the trains, an order of the trains on each resource, and the earliest times that follow.

An event's *rank* is its time and, in the low bits, its depth among the events of that instant. Whatever must come
first has a strictly lower rank, so the ranks prove that there is no deadlock and no swap. Settled ranks are even.
A train is placed by giving its events odd ranks between those of the others; `settle` then works out the times.
"""

from array import array

from gare.dispatch.model import Event, Solution
from gare.dispatch.solver.containers import Agenda, Journal
from gare.dispatch.solver.network import Network

NEVER = 1 << 61
DEPTH_BITS = 23
OFF_PATH = -1


class Schedule:
    """Every change since the last `commit` can be undone by `rollback`."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.end = network.operations  # stands for the event that ends a last operation: it never comes
        self.rank = Journal([0] * self.end + [NEVER])
        self.time = array("q", [0] * self.end + [NEVER])
        self.following = Journal([OFF_PATH] * self.end + [self.end])
        self.preceding = Journal([OFF_PATH] * self.end)
        self.cost = Journal([0] * network.trains)
        self.total = 0
        self.committed_total = 0

        heads = list(range(network.uses, network.uses + network.resources))
        self.later = Journal([0] * network.uses + heads)
        self.earlier = Journal([0] * network.uses + heads)
        self.finger = array("i", heads)  # where each resource's list was last searched

        self.agenda = Agenda(self.end)
        self.disturbed = array("i", [0] * self.end)
        self.is_disturbed = array("b", bytes(self.end))
        self.disturbances = 0
        self.moved = array("b", [1] * network.trains)  # set when a train's times change; the reader clears it

    def has(self, train: int) -> bool:
        return self.following.value[self.network.first[train]] != OFF_PATH

    def remove(self, train: int) -> None:
        """Take a train out. The others keep their times until `settle`."""
        op = self.network.first[train]
        while op != self.end:
            for use in range(self.network.first_use[op], self.network.first_use[op + 1]):
                before = self.earlier.value[use]
                after = self.later.value[use]
                self.later.set(before, after)
                self.earlier.set(after, before)
                if after < self.network.uses:
                    self._disturb(self.network.user[after])
            following = self.following.value[op]
            self.following.set(op, OFF_PATH)
            op = following
        self.total -= self.cost.value[train]
        self.cost.set(train, 0)

    def extend(self, previous: int, op: int, rank: int) -> None:
        """Add an operation to its train's path, after `previous` (OFF_PATH for the first) and at an odd rank."""
        self.rank.set(op, rank)
        self.preceding.set(op, previous)
        if previous != OFF_PATH:
            self.following.set(previous, op)
        for use in range(self.network.first_use[op], self.network.first_use[op + 1]):
            before = self.seek(self.network.resource[use], rank)
            after = self.later.value[before]
            self.later.set(before, use)
            self.earlier.set(use, before)
            self.later.set(use, after)
            self.earlier.set(after, use)
        self.following.set(op, self.end)
        if previous == OFF_PATH:
            self._disturb(op)

    def seek(self, resource: int, rank: int) -> int:
        """The resource's last use that starts at or before this rank, or else the head of its list."""
        head = self.network.uses + resource
        use = self.finger[resource]
        if self.following.value[self.network.user[use]] == OFF_PATH:
            use = head
        while use != head and self.rank.value[self.network.user[use]] > rank:
            use = self.earlier.value[use]
        while self.rank.value[self.network.user[self.later.value[use]]] <= rank:
            use = self.later.value[use]
        self.finger[resource] = use
        return use

    def released(self, use: int) -> int:
        """The first rank at which another train may follow this use and its train's uses just before it."""
        train = self.network.user_train[use]
        rank = 0
        while self.network.user_train[use] == train:
            rank = max(rank, self._after(self.following.value[self.network.user[use]], self.network.release[use]))
            use = self.earlier.value[use]
        return rank

    def settle(self) -> bool:
        """Move every event to its earliest time. False, and a rollback is due, if one passes its upper bound."""
        for k in range(self.disturbances):
            op = self.disturbed[k]
            self.is_disturbed[op] = 0
            if self.following.value[op] != OFF_PATH:
                self.agenda.push(op, self.rank.value[op])
        self.disturbances = 0
        # The old ranks are a topological order, so each event is visited once.
        while self.agenda.size:
            op = self.agenda.pop()
            rank = self._earliest(op)
            if rank != self.rank.value[op]:
                if rank >> DEPTH_BITS > self.network.start_ub[op]:
                    self.agenda.clear()
                    return False
                self._move(op, rank)
        return True

    def _after(self, op: int, gap: int) -> int:
        if gap == 0 or op == self.end:
            return self.rank.value[op] + 2
        return (self.time[op] + gap) << DEPTH_BITS

    def _earliest(self, op: int) -> int:
        rank = self.network.start_lb[op] << DEPTH_BITS
        previous = self.preceding.value[op]
        if previous != OFF_PATH:
            rank = max(rank, self._after(previous, self.network.duration[previous]))
        for use in range(self.network.first_use[op], self.network.first_use[op + 1]):
            before = self.earlier.value[use]
            if before < self.network.uses and self.network.user_train[before] != self.network.train[op]:
                rank = max(rank, self.released(before))
        return rank

    def _move(self, op: int, rank: int) -> None:
        """Give an event its new rank, and put what waits for it on the agenda."""
        train = self.network.train[op]
        if self.network.first_cost[op] < self.network.first_cost[op + 1]:
            change = self.network.cost(op, rank >> DEPTH_BITS)
            if not self.rank.value[op] & 1:
                change -= self.network.cost(op, self.time[op])
            self.cost.set(train, self.cost.value[train] + change)
            self.total += change
        self.rank.set(op, rank)
        self.time[op] = rank >> DEPTH_BITS
        self.moved[train] = 1

        waiting = self.following.value[op]
        if waiting != self.end:
            self.agenda.push(waiting, self.rank.value[waiting])
        ended = self.preceding.value[op]
        if ended != OFF_PATH:
            for use in range(self.network.first_use[ended], self.network.first_use[ended + 1]):
                after = self.later.value[use]
                while self.network.user_train[after] == train:
                    after = self.later.value[after]
                if after < self.network.uses:
                    waiting = self.network.user[after]
                    self.agenda.push(waiting, self.rank.value[waiting])

    def _disturb(self, op: int) -> None:
        if not self.is_disturbed[op]:
            self.is_disturbed[op] = 1
            self.disturbed[self.disturbances] = op
            self.disturbances += 1

    def commit(self) -> None:
        self.committed_total = self.total
        self._close(True)

    def rollback(self) -> None:
        for k in range(self.rank.changes):
            op = self.rank.changed[k]
            self.time[op] = self.rank.committed[op] >> DEPTH_BITS
            self.moved[self.network.train[op]] = 1
        self.total = self.committed_total
        self._close(False)

    def _close(self, keep: bool) -> None:
        self.rank.close(keep)
        self.following.close(keep)
        self.preceding.close(keep)
        self.cost.close(keep)
        self.later.close(keep)
        self.earlier.close(keep)

    def load(self, solution: Solution) -> None:
        """Take the paths and the orders of a feasible solution; its times can only get earlier."""
        for train in range(self.network.trains):
            if self.has(train):
                self.remove(train)
        last = [OFF_PATH] * self.network.trains
        for position, event in enumerate(solution.events):
            op = self.network.first[event.train] + event.operation
            self.extend(last[event.train], op, 2 * position + 1)
            last[event.train] = op
        self.settle()
        self.commit()

    def save(self, ranks: "array[int]") -> None:
        """Write each operation's rank, or OFF_PATH: a quick copy that `solution` can read later."""
        for op in range(self.end):
            ranks[op] = OFF_PATH if self.following.value[op] == OFF_PATH else self.rank.value[op]

    def solution(self, ranks: "array[int]") -> Solution:
        events = []
        total = 0
        for rank, op in sorted([(ranks[each], each) for each in range(self.end) if ranks[each] != OFF_PATH]):
            train = self.network.train[op]
            events.append(Event(rank >> DEPTH_BITS, train, op - self.network.first[train]))
            total += self.network.cost(op, rank >> DEPTH_BITS)
        return Solution(tuple(events), total)
