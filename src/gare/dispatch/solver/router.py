"""The time-window router: the cheapest way to put one train among the others.

It is a label-setting pass over the train's operations. The train may overstay a window and so hold others up; the
router charges an estimate of what that costs them, and the schedule then works out the true times.
"""

from array import array

from gare.dispatch.solver.network import Network
from gare.dispatch.solver.schedule import DispatchSchedule
from gare.dispatch.solver.windows import Windows
from gare.runtime.rng import Rng

NEVER = 1 << 61
DEPTH_BITS = 23
NONE = -1
TIE = 0.5  # costs are integers: a smaller difference is only the noise that breaks ties


class Label:
    """One way to start an operation within one of its windows."""

    def __init__(self) -> None:
        self.op = self.parent = NONE
        self.time = self.rank = 0
        self.cost = self.promise = 0.0  # so far, and with a bound on what is to come
        # The window, as `Windows` describes it.
        self.closes = self.free = self.due = self.limit = self.victim_lead = 0
        self.victim = NONE
        # The train that was held up to get here, its charge, and how early it can now finish.
        self.held = NONE
        self.charge = 0.0
        self.held_until = 0
        self.previous_hold = NONE  # the last label before this one that held a train up
        self.all_held = 0  # a bit for each train held up so far, modulo 32: it spares most walks along those labels


class DispatchRouter:
    """The caller sets how boldly the next train is routed through the public fields."""

    def __init__(self, network: Network, schedule: DispatchSchedule, rng: Rng) -> None:
        self.network = network
        self.schedule = schedule
        self.rng = rng
        self.windows = Windows(network, schedule)
        self.labels = [Label()]
        self.size = 0
        self.near, self.far_rank = NONE, NEVER  # the operation before the bridge, and the rank of the one after it
        self.begin = array("i", [0] * (network.operations + 1))  # an operation's labels are [begin[op], begin[op + 1])
        self.path = array("i", [0] * network.operations)

        self.width = 8  # labels kept for each operation
        self.reach = 0  # the longest that another train may be held up
        self.courtesy = 1.0  # the share of another train's extra cost that is charged
        self.caution = 0.0  # the share charged for holding it up at all, since that may hold up a third
        self.haste = 0.0  # the same, for the train's own time on the way to the rest of its path
        self.noise = 0.0  # each window costs a random amount up to this
        self.shunned = NONE  # an operation to do without

    def insert(self, train: int, budget: float) -> bool:
        """Replace the train's bridge if a path seems to cost no more than the budget. The schedule must then settle."""
        bridge = self.schedule.bridge(train)
        self.near = self.schedule.preceding.value[bridge]
        far = self.schedule.following.value[bridge]
        self.far_rank = self.schedule.rank.value[far]
        first = self.network.first[train] if self.near == NONE else self.near + 1
        stop = min(far, self.network.first[train + 1])
        self._set_out()
        for op in range(first, stop):
            self.begin[op] = self.size
            if op != self.shunned:
                self._reach(op, op == self.network.first[train + 1] - 1, budget)
        self.begin[stop] = self.size

        best = self._cheapest(stop - 1) if far == self.schedule.end else self._cheapest_into(far)
        if best == NONE:
            return False
        self.schedule.close_bridge(train, self._place(best))
        return True

    def _set_out(self) -> None:
        """Label 0 is the train at the bridge's near end, or before its first operation."""
        self.size = 1
        origin = self._label(0)
        origin.op = self.near
        if self.near == NONE:
            origin.rank = -2
            origin.closes = origin.free = origin.due = origin.limit = NEVER
        else:
            self.begin[self.near] = 0
            origin.rank, origin.time = self.schedule.rank.value[self.near], self.schedule.time(self.near)
            self.windows.stay(self.near)
            self._take_window(origin)

    def _cheapest(self, op: int) -> int:
        best = NONE
        for index in range(self.begin[op], self.begin[op + 1]):
            if best == NONE or self._label(index).cost < self._label(best).cost:
                best = index
        return best

    def _cheapest_into(self, far: int) -> int:
        """The best label from which the train can go on to the rest of its path, at the rank that this has."""
        train = self.network.train[far]
        self.windows.measure(train)
        due = self.windows.latest_free[far]
        if due <= self.schedule.time(far):  # it waits nowhere further on, so it may gain by coming sooner
            due = min(due, self.network.due[far])
        best, least = NONE, 0.0
        for k in range(self.network.first_predecessor[far], self.network.first_predecessor[far + 1]):
            before = self.network.predecessor[k]
            if before < self.near:
                continue
            for index in range(self.begin[before], self.begin[before + 1]):
                label = self._label(index)
                time = label.time + self.network.duration[before]
                if label.closes >= self.far_rank and time <= self.windows.latest[far]:
                    cost = label.promise - self._cost_ahead(before, label.time)
                    cost += self.network.weight[train] * (max(0, time - due) + self.haste * time)
                    if best == NONE or cost < least:
                        best, least = index, cost
        return best

    def _label(self, index: int) -> Label:
        return self.labels[index]

    def _reach(self, op: int, is_last: bool, budget: float) -> None:
        """Make the labels of an operation from those of its predecessors."""
        first = self.network.first_predecessor[op]
        stop = self.network.first_predecessor[op + 1]
        is_first = first == stop
        while first < stop and self.network.predecessor[first] < self.near:
            first += 1
        rank = time = NEVER
        closes = -NEVER
        cheapest = budget
        if is_first:
            rank, time, closes, cheapest = -2, 0, NEVER, 0.0
        for k in range(first, stop):
            before = self.network.predecessor[k]
            for index in range(self.begin[before], self.begin[before + 1]):
                label = self._label(index)
                rank = min(rank, label.rank)
                time = min(time, label.time + self.network.duration[before])
                closes = max(closes, label.closes)
                cheapest = min(cheapest, label.cost)
        if rank == NEVER:
            return
        time = max(time, self.network.start_lb[op]) + self.network.duration[op]
        if time > self.reach:
            rank = max(rank, ((time - self.reach) << DEPTH_BITS) - 1)

        closes = min(closes, self.far_rank)
        found = self.windows.start(op, rank)
        while found and self.windows.opens < closes and self.windows.ready <= self.network.start_ub[op]:
            if cheapest + self._cost_ahead(op, self.windows.ready) > budget:
                return
            if not is_last or self.windows.closes == NEVER:
                toll = self.noise * self.rng.uniform()
                if is_first:
                    self._step(0, op, toll, budget)
                for k in range(first, stop):
                    before = self.network.predecessor[k]
                    for index in range(self.begin[before], self.begin[before + 1]):
                        self._step(index, op, toll, budget)
            found = self.windows.advance()

    def _cost_ahead(self, op: int, time: int) -> float:
        return self.network.slope[op] * max(0, time - self.network.due[op])

    def _step(self, index: int, op: int, toll: float, budget: float) -> None:
        """Go from a label into the current window of the operation."""
        label = self._label(index)
        rank = max(label.rank, self.windows.opens)
        if rank >= label.closes or rank >= self.windows.closes:
            return
        holds = index if label.held != NONE else label.previous_hold
        time = max(self.network.start_lb[op], self.windows.ready)
        if label.op != NONE:
            time = max(time, label.time + self.network.duration[label.op])
        if label.all_held & self._bit(self.windows.opener):
            time = self._behind_opener(holds, time)
        leaves = time + self.network.duration[op]
        if time > min(self.network.start_ub[op], label.limit, label.free + self.reach):
            return
        if leaves > min(self.windows.limit, self.windows.free + self.reach):
            return

        cost = label.cost + toll
        if self.network.first_cost[op] < self.network.first_cost[op + 1]:
            cost += self.network.cost(op, time)
        charge = 0.0
        if time > label.free:
            paid = self._charged(label, holds, label.victim)
            charge = max(paid, self._charge(label.victim, time - label.free, time - label.due))
            cost += charge - paid
        promise = cost + self._cost_ahead(op, time)
        if leaves > self.windows.free:
            again = time > label.free and label.victim == self.windows.victim
            paid = charge if again else self._charged(label, holds, self.windows.victim)
            owed = self._charge(self.windows.victim, leaves - self.windows.free, leaves - self.windows.due)
            promise += max(0.0, owed - paid)
        if promise > budget:
            return
        slot = self._make_room(op, time, cost, promise)
        if slot == NONE:
            return

        new = self._label(slot)
        new.op, new.parent, new.time, new.rank, new.cost, new.promise = op, index, time, rank, cost, promise
        self._take_window(new)
        new.held, new.all_held = NONE, label.all_held
        if time > label.free:
            new.held, new.all_held = label.victim, label.all_held | self._bit(label.victim)
        new.charge, new.held_until, new.previous_hold = charge, time + label.victim_lead, holds

    def _take_window(self, label: Label) -> None:
        label.closes, label.free = self.windows.closes, self.windows.free
        label.due, label.limit = self.windows.due, self.windows.limit
        label.victim, label.victim_lead = self.windows.victim, self.windows.victim_lead

    def _bit(self, train: int) -> int:
        bit = 1  # declared as 64 bits wide
        return bit << (train & 31)

    def _charge(self, train: int, held: int, late: int) -> float:
        return self.network.weight[train] * (self.courtesy * max(0, late) + self.caution * held)

    def _charged(self, label: Label, holds: int, train: int) -> float:
        """What the path has paid for this train: holding it up twice delays it by the greater amount, not the sum."""
        if label.all_held & self._bit(train):
            while holds != NONE:
                hold = self._label(holds)
                if hold.held == train:
                    return hold.charge
                holds = hold.previous_hold
        return 0.0

    def _behind_opener(self, holds: int, time: int) -> int:
        """The window opens later than the schedule says if the path has held up the train that opens it."""
        while holds != NONE:
            label = self._label(holds)
            if label.held == self.windows.opener and self._label(label.parent).closes <= self.windows.opens:
                return max(time, label.held_until - self.windows.opener_lead)
            holds = label.previous_hold
        return time

    def _make_room(self, op: int, time: int, cost: float, promise: float) -> int:
        """The slot for a new label: that of one it beats, a new one, or the least promising. NONE if it is no use."""
        worst = NONE
        for index in range(self.begin[op], self.size):
            label = self._label(index)
            if label.closes == self.windows.closes:
                if label.time <= time and label.cost <= cost + (TIE if label.time < time else 0.0):
                    return NONE
                if time <= label.time and cost <= label.cost + (TIE if time < label.time else 0.0):
                    return index
            if label.promise > promise:
                worst, promise = index, label.promise
        if self.size - self.begin[op] >= self.width:
            return worst
        if self.size == len(self.labels):
            self.labels.append(Label())
        self.size += 1
        return self.size - 1

    def _place(self, index: int) -> int:
        """Extend the path as far as a label. Returns its operation."""
        length = 0
        while index:
            self.path[length] = index
            length += 1
            index = self._label(index).parent
        previous = self.near
        for k in range(length - 1, -1, -1):
            label = self._label(self.path[k])
            self.schedule.extend(previous, label.op, label.rank + 1)
            previous = label.op
        return previous
