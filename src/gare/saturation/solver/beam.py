"""Beam search over orders of trains, between a fixed beginning and a fixed end.

In an order, each train passes every shared circuit after the trains before it. Propagation then gives exact times: all
that a beginning leaves behind is the earliest start of each route, and all that an end asks is the latest one.
"""

import random
from array import array

from gare.saturation.solver.traffic import JunctionTraffic

MAX_WIDTH = 4096
_MAX_TRAIL = 2**21
_NEVER = -(2**29)  # the gap between routes that do not meet


class Shortlist:
    """The `width` items of highest score, in a heap with the worst on top."""

    def __init__(self) -> None:
        self.width = 1
        self.size = 0
        self.score = array("d", [0]) * MAX_WIDTH
        self.item = array("i", [0]) * MAX_WIDTH

    def admits(self, score: float) -> bool:
        return self.size < self.width or score > self.score[0]

    def push(self, score: float, item: int) -> None:
        if self.size < self.width:
            k = self.size
            self.size += 1
            while k and self.score[(k - 1) >> 1] > score:
                self._move((k - 1) >> 1, k)
                k = (k - 1) >> 1
        else:
            k = 0
            while 2 * k + 1 < self.size:
                child = 2 * k + 1
                if child + 1 < self.size and self.score[child + 1] < self.score[child]:
                    child += 1
                if self.score[child] >= score:
                    break
                self._move(child, k)
                k = child
        self.score[k] = score
        self.item[k] = item

    def _move(self, source: int, target: int) -> None:
        self.score[target] = self.score[source]
        self.item[target] = self.item[source]


class Beam:
    """Each layer adds one train. Every node is a whole timetable, so the search can stop at any layer.

    A node is a row of `state`: each route's earliest start, then each line's trains, then each category's.
    An item is a node of the layer before and the route added to it, as `node * routes + route`.
    """

    def __init__(self, traffic: JunctionTraffic) -> None:
        self.period = traffic.period
        self.routes, self.lines, self.categories = len(traffic.routes), len(traffic.lines), len(traffic.min_share)
        self.stride = self.routes + self.lines + self.categories
        gaps = [max(row[q])[1] + 1 if q in row else _NEVER for row in traffic.forbidden for q in range(self.routes)]
        self.after = array("i", gaps)
        self.reach = max(gaps)
        self.line_of = array("i", traffic.line_of)
        self.line_end = array("i", [max(routes) + 1 for routes in traffic.routes_of])
        self.category_of = array("i", traffic.category_of)
        self.capacity = array("i", traffic.capacity)
        self.headway = array("i", [line.headway for line in traffic.lines])
        self.min_share = array("i", traffic.min_share)
        self.weight = array("q", traffic.weight)
        self.multiplier = array("q", random.Random(0).sample(range(2**30), self.routes))
        self.price = array("d", [0]) * self.lines
        self.blend = self.penalty = self.best_score = 0.0
        self.latest = array("i", [0]) * self.routes
        self.state = array("i", [0]) * (MAX_WIDTH * self.stride)
        self.next_state = array("i", [0]) * (MAX_WIDTH * self.stride)
        self.value = array("q", [0]) * MAX_WIDTH
        self.next_value = array("q", [0]) * MAX_WIDTH
        self.seen = array("q", [0]) * 65536
        self.trail = array("i", [0]) * _MAX_TRAIL
        self.layer_first = array("i", [0]) * (sum(traffic.capacity) + 3)
        self.shortlist = Shortlist()
        self.size = self.depth = self.outside = self.best_depth = self.best_item = 0
        self.salt = self.best_value = 0

    def rank_by(self, prices: list[float], blend: float, penalty: float) -> None:
        """A node scores its weight, plus a price for each second left to each line, less a penalty on unmet shares.

        A line's seconds are those of its freest route, mixed by `blend` with the mean over its routes.
        """
        for line in range(self.lines):
            self.price[line] = prices[line]
        self.blend = blend
        self.penalty = penalty

    def open(self, before: list[int], behind: list[int], allowed: list[int], width: int) -> None:
        """Begin a search for trains on the allowed routes to put between two parts of a feasible order."""
        if min(before + behind + allowed) < 0 or max(before + behind + allowed) >= self.routes:
            raise IndexError("no such route")
        for k in range(self.stride):
            self.state[k] = 0
        self.value[0] = 0
        for r in before:
            self._place(self.state, 0, r)
            self.value[0] += self.weight[r]
        for q in range(self.routes):
            self.latest[q] = self.period
        for r in reversed(behind):
            k = self.latest[r]
            for q in range(self.routes):
                self.latest[q] = min(self.latest[q], k - self.after[q * self.routes + r])
            self.state[self.routes + self.line_of[r]] += 1
            self.state[self.routes + self.lines + self.category_of[r]] += 1
            self.value[0] += self.weight[r]
        for q in set(range(self.routes)).difference(allowed):
            self.latest[q] = -1
        self.outside = len(before) + len(behind)
        self.shortlist.width = max(1, min(width, MAX_WIDTH, _MAX_TRAIL // len(self.layer_first)))
        self.size = 1
        self.depth = self.best_depth = 0
        self.best_value = -1 if self._lack(0, -1, self.outside) else self.value[0]
        self.best_score = -1e300

    def _place(self, state: "array[int]", base: int, r: int) -> None:
        start, row = state[base + r], r * self.routes
        for q in range(self.routes):
            state[base + q] = max(state[base + q], start + self.after[row + q])
        state[base + self.routes + self.line_of[r]] += 1
        state[base + self.routes + self.lines + self.category_of[r]] += 1

    def grow(self) -> bool:
        """Make the next layer, and say whether any train could be added."""
        self.shortlist.size = 0
        self.salt += 1
        for node in range(self.size):
            self._branch(node)
        self.size = self.shortlist.size
        if self.size == 0:
            return False
        first = self.layer_first[self.depth]
        for node in range(self.size):
            item = self.trail[first + node] = self.shortlist.item[node]
            base, r = item // self.routes * self.stride, item % self.routes
            for k in range(self.stride):
                self.next_state[node * self.stride + k] = self.state[base + k]
            self._place(self.next_state, node * self.stride, r)
            self.next_value[node] = self.value[item // self.routes] + self.weight[r]
        self.state, self.next_state = self.next_state, self.state
        self.value, self.next_value = self.next_value, self.value
        self.depth += 1
        self.layer_first[self.depth] = first + self.size
        return True

    def _branch(self, node: int) -> None:
        """Try every route that fits, but let none run far ahead of the others: that only repeats timetables."""
        base = node * self.stride
        first = self.period
        for r in range(self.routes):
            if self._fits(base, r):
                first = min(first, self.state[base + r])
        for r in range(self.routes):
            if self._fits(base, r) and self.state[base + r] <= first + self.reach:
                self._offer(node, r)

    def _fits(self, base: int, r: int) -> bool:
        if self.state[base + r] > self.latest[r]:
            return False
        return self.state[base + self.routes + self.line_of[r]] < self.capacity[self.line_of[r]]

    def _offer(self, node: int, r: int) -> None:
        base, row = node * self.stride, r * self.routes
        start = self.state[base + r]
        value = self.value[node] + self.weight[r]
        lack = self._lack(base, self.category_of[r], self.outside + self.depth + 1)
        score = value - self.penalty * lack
        key = self.salt + (value << 10) + lack
        first = 0
        for line in range(self.lines):
            most = total = 0
            for q in range(first, self.line_end[line]):
                room = self.latest[q] - max(self.state[base + q], start + self.after[row + q])
                room = max(0, room + self.headway[line])
                most = max(most, room)
                total += room
                key += room * self.multiplier[q]
            score += self.price[line] * (most + self.blend * (total / (self.line_end[line] - first + 0.0) - most))
            first = self.line_end[line]
        if lack == 0 and (value > self.best_value or (value == self.best_value and score > self.best_score)):
            self.best_value, self.best_score = value, score
            self.best_depth, self.best_item = self.depth + 1, node * self.routes + r
        if self.shortlist.admits(score):
            slot = (key ^ (key >> 16) ^ (key >> 32)) & 65535
            if self.seen[slot] != key:  # trains that do not meet give the same node in either order
                self.seen[slot] = key
                self.shortlist.push(score, node * self.routes + r)

    def _lack(self, base: int, added: int, trains: int) -> int:
        """Thousandths of a train that the least shares miss, with one more train of category `added`."""
        lack = 0
        total = trains
        for c in range(self.categories):
            count = self.state[base + self.routes + self.lines + c] + (c == added)
            lack += max(0, self.min_share[c] * total - 1000 * count)
        return lack

    def best(self) -> list[int]:
        """The routes that the best node put in, in order."""
        routes = []
        item = self.best_item
        for depth in range(self.best_depth - 1, -1, -1):
            routes.append(item % self.routes)
            if depth:
                item = self.trail[self.layer_first[depth - 1] + item // self.routes]
        return routes[::-1]

    def starts(self, order: list[int]) -> list[int]:
        """The earliest start of each train in an order; -1 for one that falls after the period, and is left out."""
        head = array("i", [0]) * self.stride
        starts = []
        for r in order:
            if not 0 <= r < self.routes:
                raise IndexError("no such route")
            starts.append(head[r] if head[r] <= self.period else -1)
            if head[r] <= self.period:
                self._place(head, 0, r)
        return starts
