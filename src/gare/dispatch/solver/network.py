"""A problem as flat arrays. Operations are numbered across the trains, and so are their uses of resources."""

from array import array
from collections.abc import Iterable
from itertools import accumulate

from gare.dispatch.model import DelayCost, DispatchProblem, Operation, OperationStart, Solution

NEVER = 1 << 61
DEPTH_BITS = 23
OFF_PATH = -1


def _ints(values: Iterable[int]) -> "array[int]":
    return array("i", values)


def _longs(values: Iterable[int]) -> "array[int]":
    return array("q", values)


def _starts(groups: Iterable[int]) -> "array[int]":
    """Where each group begins, from the groups' sizes: group i is [starts[i], starts[i + 1])."""
    return _ints(accumulate(groups, initial=0))


class Network:
    """Read-only. The problem must be valid: nothing that is built on this checks an index."""

    def __init__(self, problem: DispatchProblem) -> None:
        operations = [operation for train in problem.trains for operation in train]
        self.trains = len(problem.trains)
        self.operations = len(operations)
        operations += [Operation(0, ())] * self.trains  # the bridges of `DispatchSchedule`
        self.end = len(operations)  # stands for the event that ends a last operation: it never comes
        self.first = _starts([len(train) for train in problem.trains])
        owners = [number for number, train in enumerate(problem.trains) for _ in train]
        self.train = _ints([*owners, *range(self.trains)])
        self.duration = _longs([operation.min_duration for operation in operations])
        self.start_lb = _longs([operation.start_lb for operation in operations])
        self.start_ub = _longs([NEVER if each.start_ub is None else min(each.start_ub, NEVER) for each in operations])

        predecessors: list[list[int]] = [[] for _ in operations]
        for op, operation in enumerate(operations):
            for successor in sorted(set(operation.successors)):
                predecessors[self.first[self.train[op]] + successor].append(op)
        self.first_predecessor = _starts([len(group) for group in predecessors])
        self.predecessor = _ints([each for group in predecessors for each in group])

        self._index_uses(operations)
        self._index_costs(problem)
        self._bound_costs_ahead()

    def _index_uses(self, operations: list[Operation]) -> None:
        numbers: dict[str, int] = {}
        held = []
        for operation in operations:
            uses = sorted(operation.resources)  # so that a resource named twice keeps its longer release time
            held.append({numbers.setdefault(name, len(numbers)): release for name, release in uses})
        self.resources = len(numbers)
        self.first_use = _starts([len(group) for group in held])
        self.uses = self.first_use[self.end]
        self.resource = _ints([number for group in held for number in group])
        self.release = _longs([time for group in held for time in group.values()])
        # Each resource has one more use, of no train and no operation: the head of its circular list.
        users = [op for op, group in enumerate(held) for _ in group]
        self.user = _ints(users + [self.end] * self.resources)
        self.user_train = _ints([self.train[op] for op in users] + [-1] * self.resources)

    def _index_costs(self, problem: DispatchProblem) -> None:
        costs: list[list[DelayCost]] = [[] for _ in range(self.end)]
        self.weight = _longs([0] * self.trains)
        for cost in problem.objective:
            if cost.coeff or cost.increment:
                costs[self.first[cost.train] + cost.operation].append(cost)
                self.weight[cost.train] = max(self.weight[cost.train], cost.coeff, 1)
        self.first_cost = _starts([len(group) for group in costs])
        self.threshold = _longs([cost.threshold for group in costs for cost in group])
        self.coeff = _longs([cost.coeff for group in costs for cost in group])
        self.increment = _longs([cost.increment for group in costs for cost in group])

    def _bound_costs_ahead(self) -> None:
        """After starting an operation at t, the rest of any path costs at least slope·max(0, t − due)."""
        self.slope = _longs([NEVER] * self.operations)
        self.due = _longs([-NEVER] * self.operations)
        for op in range(self.operations - 1, -1, -1):
            if self.slope[op] == NEVER:
                self.slope[op] = 0
                self.due[op] = 0
            slope = self.slope[op]
            due = self.due[op]
            for k in range(self.first_cost[op], self.first_cost[op + 1]):
                if self.coeff[k] > slope:
                    slope = self.coeff[k]
                    due = self.threshold[k]
            for k in range(self.first_predecessor[op], self.first_predecessor[op + 1]):
                before = self.predecessor[k]
                self.slope[before] = min(self.slope[before], slope)
                self.due[before] = max(self.due[before], due - self.duration[before])

    def cost(self, op: int, time: int) -> int:
        """What starting the operation at this time costs."""
        total = 0
        for k in range(self.first_cost[op], self.first_cost[op + 1]):
            if time >= self.threshold[k]:
                total += self.coeff[k] * (time - self.threshold[k]) + self.increment[k]
        return total

    def same_cost_until(self, op: int, time: int) -> int:
        """The latest start that costs no more than a start at this time."""
        latest = NEVER
        for k in range(self.first_cost[op], self.first_cost[op + 1]):
            if self.increment[k] > 0 and time < self.threshold[k]:
                latest = min(latest, self.threshold[k] - 1)
            elif self.coeff[k] > 0:
                latest = min(latest, max(time, self.threshold[k]))
        return latest

    def foreseen(self, ranks: "array[int]", train: int, until: int) -> int:
        """What a train's events up to a rank cost, with the least that they make the rest of its path cost."""
        paid = ahead = 0
        for op in range(self.first[train], self.first[train + 1]):
            if ranks[op] > until:
                break
            if ranks[op] != OFF_PATH:
                time = ranks[op] >> DEPTH_BITS
                paid += self.cost(op, time)
                ahead = self.slope[op] * max(0, time - self.due[op])
        return paid + ahead

    def splice_gain(self, early: "array[int]", late: "array[int]", rank: int) -> float:
        """A guess at what one schedule gains by taking another's events up to a rank.

        A train that is still running keeps any delay that it brings, but may lose a lead in its next wait.
        """
        gain = 0.0
        for train in range(self.trains):
            lead = self.foreseen(late, train, rank) - self.foreseen(early, train, rank)
            running = late[self.first[train + 1] - 1] > rank
            gain += 0.5 * lead if running and lead > 0 else lead
        return gain

    def ranks(self, solution: Solution) -> "array[int]":
        """Ranks that give a solution's paths and orders, though not its times."""
        ranks = _longs([OFF_PATH]) * self.end
        for position, event in enumerate(solution.events):
            ranks[self.first[event.train] + event.operation] = 2 * position
        return ranks

    def solution(self, ranks: "array[int]") -> Solution:
        """From what `DispatchSchedule.save` has written."""
        events = []
        total = 0
        for rank, op in sorted([(ranks[each], each) for each in range(self.operations) if ranks[each] != OFF_PATH]):
            train = self.train[op]
            events.append(OperationStart(rank >> DEPTH_BITS, train, op - self.first[train]))
            total += self.cost(op, rank >> DEPTH_BITS)
        return Solution(tuple(events), total)
