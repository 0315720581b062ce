"""Multi-intervals: sets of instants (the paper's section 4.1)."""

from gare.solver.data.constants import FAR

CAPACITY = 96


class MultiInterval:
    """Closed intervals of integers, sorted and apart.

    Past `CAPACITY` intervals the latest are dropped. Every set here holds instants that are allowed, so losing
    some can hide an itinerary but never admit a wrong one.
    """

    def __init__(self, low: int = 0, high: int = -1) -> None:
        self.lows = [0] * CAPACITY
        self.highs = [0] * CAPACITY
        self.count = 0
        self.reset(low, high)

    def pairs(self) -> list[tuple[int, int]]:
        return [(self.lows[i], self.highs[i]) for i in range(self.count)]

    def lower(self) -> int:
        return self.lows[0] if self.count else FAR

    def upper(self) -> int:
        return self.highs[self.count - 1] if self.count else -FAR

    def first_from(self, time: int) -> int:
        """The least instant at or after `time`, or FAR."""
        for i in range(self.count):
            if self.highs[i] >= time:
                return max(time, self.lows[i])
        return FAR

    def reset(self, low: int, high: int) -> None:
        self.count = 0
        self.append(low, high)

    def append(self, low: int, high: int) -> None:
        """Add an interval that starts no earlier than the last one does."""
        if low > high:
            return
        last = self.count - 1
        if last >= 0 and low <= self.highs[last] + 1:
            self.highs[last] = max(self.highs[last], high)
        elif self.count < CAPACITY:
            self.lows[self.count] = low
            self.highs[self.count] = high
            self.count += 1

    def remove(self, low: int, high: int) -> None:
        if low > high:
            return
        kept = 0
        for i in range(self.count):
            start, end = self.lows[i], self.highs[i]
            if start < low and high < end:
                self._split(i, low, high)
                return
            if low <= start <= high:
                start = high + 1
            elif low <= end <= high:
                end = low - 1
            if start <= end:
                self.lows[kept] = start
                self.highs[kept] = end
                kept += 1
        self.count = kept

    def _split(self, at: int, low: int, high: int) -> None:
        self.count = min(self.count + 1, CAPACITY)
        for i in range(self.count - 1, at, -1):
            self.lows[i] = self.lows[i - 1]
            self.highs[i] = self.highs[i - 1]
        self.highs[at] = low - 1
        if at + 1 < self.count:
            self.lows[at + 1] = high + 1

    def clip(self, low: int, high: int) -> None:
        self.remove(-FAR, low - 1)
        self.remove(high + 1, FAR)

    def intersect(self, other: "MultiInterval", shift: int) -> None:
        """Keep the instants of `other` moved later by `shift` (equation 42)."""
        start = -FAR
        for i in range(other.count):
            self.remove(start, other.lows[i] + shift - 1)
            start = other.highs[i] + shift + 1
        self.remove(start, FAR)
