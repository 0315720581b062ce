"""A beam search that decides calls one by one, in time order.

All that a partial plan means for the future is which options of the later calls are *gone*. Two that agree in that are
one *state*, and only the cheaper is kept: with no limit on their number, this is exact dynamic programming. A state's
cost counts each later call at its cheapest option left, so the beam sees trouble coming.
"""

from time import monotonic

from gare.runtime.rng import Rng
from gare.solver.conflicts.interface import Conflicts
from gare.solver.search.platforming.options import CallOptions

MOST_CALLS = 192
MOST_STATES = 1024
MOST_CHILDREN = 4 * MOST_STATES
CELLS = MOST_CALLS * MOST_STATES
SLOTS = 16381  # of the hash table: a prime
KEYS = 1 << 22  # small enough for the keys of all the calls to add up within 63 bits


class CallBeam:
    def __init__(self, conflicts: Conflicts, rng: Rng) -> None:
        self.conflicts = conflicts
        self.rng = rng
        self.calls: list[CallOptions] = []
        self.neighbours: list[CallOptions] = []  # the later calls that the present one bears on
        self.size = self.width = 0
        self.work = 0  # about in proportion to the time that the last run took
        # The states. Each has a row of `gone`, with a cell for each call before `reach`; the two halves take turns.
        self.states = self.half = self.reach = 0
        self.gone = [0] * (2 * CELLS)
        self.costs = [0.0] * MOST_STATES
        self.keys = [0] * MOST_STATES
        self.origins = [0] * CELLS  # by call and state: its parent, and the option that led from that
        # Their children.
        self.children = 0
        self.cutoff = 0.0
        self.child_costs = [0.0] * MOST_CHILDREN
        self.child_keys = [0] * MOST_CHILDREN
        self.child_origins = [0] * MOST_CHILDREN
        self.sorted = [0.0] * MOST_CHILDREN
        self.slots = [0] * SLOTS

    def run(self, calls: list[CallOptions], width: int, bound: float, near: int, until: float) -> bool:
        """Set each call's `chosen`, unless no plan under the bound is found by the time `until`.

        Calls that are due more than `near` seconds apart cannot meet in a throat.
        """
        self.calls, self.size, self.width = calls, len(calls), min(width, MOST_STATES)
        self.states, self.half, self.reach, self.work = 1, 0, 0, 0
        self.costs[0], self.keys[0] = 0.0, 0
        for place in range(self.size):
            call = calls[place]
            call.place, call.low_key, call.high_key = place, self.rng.below(KEYS), self.rng.below(KEYS)
            self.costs[0] += call.costs[0]
            if call.departure is not None:
                call.departure.arrival_place = place
        for call in calls:
            self._find_neighbours(call, near)
            self.children, self.cutoff = 0, bound
            for state in range(self.states):
                self._branch(call, state)
            self._thin()
            if not self.children or monotonic() > until:
                return False
            self._advance(call)
        state = 0  # the last call leaves no future, and so one state
        for place in range(self.size - 1, -1, -1):
            call, origin = calls[place], self.origins[place * self.width + state]
            state, call.chosen = origin >> 6, origin & 63
        return True

    def _find_neighbours(self, call: CallOptions, near: int) -> None:
        """An arrival also bears on its departure, and on the arrivals until then."""
        self.neighbours.clear()
        reach, until = call.place + 1, max(call.due + near, 0 if call.departure is None else call.departure.due)
        for place in range(call.place + 1, self.size):
            later = self.calls[place]
            if later.due > until:
                break
            if later.due <= call.due + near or later.call.sign > 0 or later is call.departure:
                self.work += call.count * later.count // 16 + 2 * len(call.routes) * len(later.routes)
                if call.excludes(later, self.conflicts):
                    self.neighbours.append(later)
                    reach = place + 1
        for state in range(self.states):
            for place in range(self.reach, reach):
                self.gone[self._row(state) + place] = 0
        self.reach = max(self.reach, reach)

    def _row(self, state: int) -> int:
        return self.half + state * self.size

    def _branch(self, call: CallOptions, state: int) -> None:
        row = self._row(state)
        gone = self.gone[row + call.place]
        rest, rest_key = self.costs[state] - call.cheapest(gone), self.keys[state] - call.key_of(gone)
        for option in range(call.count):
            cost, key = rest + call.costs[option], rest_key
            if cost > self.cutoff:
                break
            if gone >> option & 1:
                continue
            for later in self.neighbours:
                before = self.gone[row + later.place]
                after = before | later.excluded[option]
                if after != before:
                    cost += later.cheapest(after) - later.cheapest(before)
                    key += later.key_of(after - before)
            self.work += len(self.neighbours)
            if cost <= self.cutoff:
                self._put(self.children, cost, key, state << 6 | option)
                self.children += 1
                if self.children == 4 * self.width:
                    self._thin()

    def _put(self, child: int, cost: float, key: int, origin: int) -> None:
        self.child_costs[child], self.child_keys[child], self.child_origins[child] = cost, key, origin

    def _thin(self) -> None:
        """Keep the cheaper of any two children that are one state, and of those the cheapest `width`."""
        kept = 0
        for child in range(self.children):
            cost, key = self.child_costs[child], self.child_keys[child]
            twin = self.slots[key % SLOTS]
            if twin >= kept or self.child_keys[twin] != key:
                twin = self.slots[key % SLOTS] = kept
                kept += 1
            elif self.child_costs[twin] <= cost:
                continue
            self._put(twin, cost, key, self.child_origins[child])
        self.children = kept
        if kept > self.width:
            self.cutoff, kept = self._cost_at_rank(self.width - 1), 0
            for child in range(self.children):
                if self.child_costs[child] <= self.cutoff and kept < self.width:
                    self._put(kept, self.child_costs[child], self.child_keys[child], self.child_origins[child])
                    kept += 1
            self.children = kept

    def _cost_at_rank(self, rank: int) -> float:
        """Hoare's selection."""
        first, last = 0, self.children - 1
        for child in range(self.children):
            self.sorted[child] = self.child_costs[child]
        while first < last:
            pivot, low, high = self.sorted[rank], first, last
            while low <= high:
                while self.sorted[low] < pivot:
                    low += 1
                while pivot < self.sorted[high]:
                    high -= 1
                if low <= high:
                    self.sorted[low], self.sorted[high] = self.sorted[high], self.sorted[low]
                    low, high = low + 1, high - 1
            first, last = low if high < rank else first, high if rank < low else last
        return self.sorted[rank]

    def _advance(self, call: CallOptions) -> None:
        """The children become the states."""
        old, self.half, self.states = self.half, CELLS - self.half, self.children
        for state in range(self.states):
            origin = self.origins[call.place * self.width + state] = self.child_origins[state]
            self.costs[state], self.keys[state] = self.child_costs[state], self.child_keys[state]
            parent, row = old + (origin >> 6) * self.size, self._row(state)
            for place in range(call.place + 1, self.reach):
                self.gone[row + place] = self.gone[parent + place]
            for later in self.neighbours:
                self.gone[row + later.place] |= later.excluded[origin & 63]
        self.work += 2 * self.states * len(self.neighbours)
