"""Paths for the trains, an order of the trains on each resource, and the earliest times that follow.

An event's *rank* is its time and, in the low bits, its depth among the events of that instant. Whatever must come
first has a strictly lower rank, so the ranks prove that there is no deadlock and no swap. Settled ranks are even.
A train is placed by giving its events odd ranks between those of the others; `settle` then works out the times.

Where a stretch of a path is cut out, the train's *bridge* stands in for it: an operation that holds nothing and only
keeps what is left in order. A train that is not in the schedule is a bridge from nowhere to the end.
"""

from array import array

from gare.dispatch.solver.containers import Agenda, Journal
from gare.dispatch.solver.network import Network

NEVER = 1 << 61
DEPTH_BITS = 23
OFF_PATH = -1


class DispatchSchedule:
    """Every change since the last `commit` can be undone by `rollback`."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.end = network.end
        self.rank = Journal([0] * self.end + [NEVER])
        self.following = Journal([OFF_PATH] * network.operations + [self.end] * (network.trains + 1))
        self.preceding = Journal([OFF_PATH] * (self.end + 1))
        self.cost = Journal([0] * network.trains)
        self.total = 0
        self.committed_total = 0

        heads = list(range(network.uses, network.uses + network.resources))
        self.later = Journal([0] * network.uses + heads)
        self.earlier = Journal([0] * network.uses + heads)
        self.finger = array("i", heads)  # where each resource's list was last searched

        self.agenda = Agenda(self.end)
        self.disturbed = array("i", [0] * self.end)  # the events that `settle` must look at
        self.is_disturbed = array("b", bytes(self.end))
        self.disturbances = 0
        self.moved = array("b", [1] * network.trains)  # set when a train's path or margins change; the reader clears it

    def bridge(self, train: int) -> int:
        return self.network.operations + train

    def has(self, train: int) -> bool:
        """Whether the train's path is whole."""
        return self.following.value[self.bridge(train)] == OFF_PATH

    def time(self, op: int) -> int:
        return self.rank.value[op] >> DEPTH_BITS

    def cut(self, train: int, since: int, until: int) -> None:
        """Take out what a train does between two ranks, which must take in its bridge if it has one.

        The others keep their times until `settle`.
        """
        bridge = self.bridge(train)
        op = self.network.first[train]
        if self.following.value[op] == OFF_PATH:
            op = bridge
        while self.rank.value[self.following.value[op]] < since:
            op = self.following.value[op]
        near, rank = self.preceding.value[op], self.rank.value[op]
        while True:
            following = self.following.value[op]
            self._drop(op)
            op = following
            if op == self.end or (self.rank.value[op] > until and self.following.value[op] != self.end):
                break
        self.rank.set(bridge, rank)
        self._join(near, bridge)
        self._join(bridge, op)
        self.moved[train] = 1

    def _drop(self, op: int) -> None:
        self._disturb_followers(op)
        for use in range(self.network.first_use[op], self.network.first_use[op + 1]):
            self.later.set(self.earlier.value[use], self.later.value[use])
            self.earlier.set(self.later.value[use], self.earlier.value[use])
        if self.network.first_cost[op] < self.network.first_cost[op + 1]:
            self._charge(self.network.train[op], -self.network.cost(op, self.time(op)))
        self.following.set(op, OFF_PATH)

    def _join(self, previous: int, op: int) -> None:
        self.preceding.set(op, previous)
        if previous != OFF_PATH:
            self.following.set(previous, op)

    def extend(self, previous: int, op: int, rank: int) -> None:
        """Add an operation to its train's path, after `previous` (OFF_PATH for the first)."""
        self.rank.set(op, rank)
        self._join(previous, op)
        for use in range(self.network.first_use[op], self.network.first_use[op + 1]):
            before = self.seek(self.network.resource[use], rank)
            after = self.later.value[before]
            self.later.set(before, use)
            self.earlier.set(use, before)
            self.later.set(use, after)
            self.earlier.set(after, use)
        self.following.set(op, self.end)

    def close_bridge(self, train: int, last: int) -> None:
        """The path has been extended from the bridge's near end as far as `last`: join it to the far end."""
        bridge = self.bridge(train)
        near = self.preceding.value[bridge]
        far = self.following.value[bridge]
        self._join(last, far)
        self.following.set(bridge, OFF_PATH)
        if near == OFF_PATH:
            self._disturb(self.network.first[train])
        else:
            self._disturb(self.following.value[near])
            self._disturb_followers(near)
        if far != self.end:
            self._disturb(far)
            self._disturb_followers(last)
        self.moved[train] = 1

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
            leaving = self.rank.value[self.following.value[self.network.user[use]]]
            rank = max(rank, self.after(leaving, self.network.release[use]))
            use = self.earlier.value[use]
        return rank

    def after(self, rank: int, gap: int) -> int:
        """The first even rank that is so many seconds after another."""
        if gap == 0 or rank == NEVER:
            return (rank | 1) + 1
        return ((rank >> DEPTH_BITS) + gap) << DEPTH_BITS

    def settle(self, until: int) -> bool:
        """Move every event to its earliest time. False, and a rollback is due, if one passes its upper bound.

        An event beyond the rank `until` is put back if it must be, but waits for a later call to be brought forward:
        when the trains that are out have returned, it can mostly stay where it is.
        """
        for k in range(self.disturbances):
            op = self.disturbed[k]
            self.is_disturbed[op] = 0
            if self.following.value[op] != OFF_PATH:
                self.agenda.push(op, self.rank.value[op])
        self.disturbances = 0
        # The old ranks are a topological order, so each event is visited once.
        while self.agenda.size:
            op = self.agenda.pop()
            old = self.rank.value[op]
            rank = self._earliest(op)
            if rank < old and not old & 1 and (old > until or op >= self.network.operations):
                self._disturb(op)
            elif rank != old:
                if rank >> DEPTH_BITS > self.network.start_ub[op]:
                    self.agenda.clear()
                    return False
                self._move(op, old, rank)
        return True

    def _earliest(self, op: int) -> int:
        rank = self.network.start_lb[op] << DEPTH_BITS
        previous = self.preceding.value[op]
        if previous != OFF_PATH:
            rank = max(rank, self.after(self.rank.value[previous], self.network.duration[previous]))
        for use in range(self.network.first_use[op], self.network.first_use[op + 1]):
            before = self.earlier.value[use]
            if before < self.network.uses and self.network.user_train[before] != self.network.train[op]:
                rank = max(rank, self.released(before))
        return rank

    def _move(self, op: int, old: int, rank: int) -> None:
        """Give an event its new rank. What waited for it, or now has to, goes on the agenda."""
        train = self.network.train[op]
        if self._sets_margins(op):
            self.moved[train] = 1
            paid = 0 if old & 1 else self.network.cost(op, old >> DEPTH_BITS)
            self._charge(train, self.network.cost(op, rank >> DEPTH_BITS) - paid)
        self.rank.set(op, rank)

        latest = max(old, rank)
        waiting = self.following.value[op]
        if waiting != self.end:
            self.agenda.push(waiting, self.rank.value[waiting])
        ended = self.preceding.value[op]
        if ended != OFF_PATH:
            for use in range(self.network.first_use[ended], self.network.first_use[ended + 1]):
                waiting = self._follower(use)
                if waiting != self.end and self.after(latest, self.network.release[use]) >= self.rank.value[waiting]:
                    self.agenda.push(waiting, self.rank.value[waiting])

    def _sets_margins(self, op: int) -> bool:
        """Whether its time tells how long its train can be held up for nothing."""
        return self.network.first_cost[op] < self.network.first_cost[op + 1] or op >= self.network.operations

    def _charge(self, train: int, change: int) -> None:
        self.cost.set(train, self.cost.value[train] + change)
        self.total += change

    def _follower(self, use: int) -> int:
        """The operation with which another train next takes the resource, or `end`."""
        after = self.later.value[use]
        while self.network.user_train[after] == self.network.user_train[use]:
            after = self.later.value[after]
        return self.network.user[after]

    def _disturb_followers(self, op: int) -> None:
        for use in range(self.network.first_use[op], self.network.first_use[op + 1]):
            follower = self._follower(use)
            if follower != self.end:
                self._disturb(follower)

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
            if self._sets_margins(self.rank.changed[k]):
                self.moved[self.network.train[self.rank.changed[k]]] = 1
        self.total = self.committed_total
        self._close(False)

    def _close(self, keep: bool) -> None:
        for k in range(self.disturbances):
            self.is_disturbed[self.disturbed[k]] = 0
        self.disturbances = 0
        self.rank.close(keep)
        self.following.close(keep)
        self.preceding.close(keep)
        self.cost.close(keep)
        self.later.close(keep)
        self.earlier.close(keep)

    def save(self, ranks: "array[int]") -> None:
        """Write the rank of each operation and bridge, or OFF_PATH."""
        for op in range(self.end):
            ranks[op] = self._saved(op)

    def load(self, ranks: "array[int]") -> None:
        """Take even ranks whose paths and orders are feasible. Unless `save` wrote them, `tighten` is due."""
        for train in range(self.network.trains):
            if self._differs(train, ranks):
                self.cut(train, 0, NEVER)
        for train in range(self.network.trains):
            if not self.has(train):
                self._lay(train, ranks)
        self.commit()

    def _lay(self, train: int, ranks: "array[int]") -> None:
        bridge = self.bridge(train)
        self.following.set(bridge, OFF_PATH)
        last = OFF_PATH
        for op in range(self.network.first[train], self.network.first[train + 1]):
            if ranks[op] != OFF_PATH:
                if OFF_PATH < ranks[bridge] < ranks[op] and self.has(train):
                    self.extend(last, bridge, ranks[bridge])
                    last = bridge
                self.extend(last, op, ranks[op])
                self._charge(train, self.network.cost(op, self.time(op)))
                last = op
        if ranks[bridge] != OFF_PATH and self.has(train):
            self.extend(last, bridge, ranks[bridge])

    def tighten(self) -> bool:
        """Settle every event."""
        for op in range(self.network.operations):
            self._disturb(op)
        return self.settle(NEVER)

    def _differs(self, train: int, ranks: "array[int]") -> bool:
        for op in range(self.network.first[train], self.network.first[train + 1]):
            if ranks[op] != self._saved(op):
                return True
        return ranks[self.bridge(train)] != OFF_PATH or not self.has(train)

    def _saved(self, op: int) -> int:
        return OFF_PATH if self.following.value[op] == OFF_PATH else self.rank.value[op]
