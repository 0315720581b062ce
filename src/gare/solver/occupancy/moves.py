"""The moves on one track group, by time bucket.

The search spends much of its time here and is bound by memory, so a move is one integer and a bucket holds its
moves in place: `time << 30 | towards B << 28 | a << 14 | b`, where a and b are the places of its gates.
"""

from __future__ import annotations

CELLS = 11


class Bucket:
    def __init__(self, more: Bucket | None) -> None:
        self.count = 0
        self.cells = [0] * 11
        self.more = more  # full ones behind this


class TrackGroup:
    """A move is listed in every bucket in which it could conflict, so a query reads one bucket."""

    def __init__(self, travel: int, headway: int, horizon_end: int) -> None:
        self.following = headway
        self.opposing = travel + headway
        self.shift = max(8, (travel + headway).bit_length())  # a bucket is 2**shift seconds
        self.last = horizon_end >> self.shift
        self.buckets: list[Bucket | None] = [None] * (self.last + 1)

    def index(self, time: int) -> int:
        """The first and last buckets are open-ended."""
        return max(0, min(time >> self.shift, self.last))

    def at(self, time: int) -> Bucket | None:
        return self.buckets[self.index(time)]

    def change(self, time: int, direction: int, a: int, b: int, present: bool) -> None:
        """Add a move, or remove one that is there."""
        move = time
        move = move * 0x40000000 | (direction + 1) << 27 | a << 14 | b
        for index in range(self.index(time - self.opposing), self.index(time + self.opposing) + 1):
            if present:
                self._add(index, move)
            else:
                self._remove(index, move)

    def _add(self, index: int, move: int) -> None:
        bucket = self.buckets[index]
        if bucket is None or bucket.count == CELLS:
            bucket = self.buckets[index] = Bucket(bucket)
        bucket.cells[bucket.count] = move
        bucket.count += 1

    def _remove(self, index: int, move: int) -> None:
        """The first bucket's last move fills the hole."""
        first = bucket = self.buckets[index]
        assert first is not None
        while bucket is not None:
            for cell in range(bucket.count):
                if bucket.cells[cell] == move:
                    first.count -= 1
                    bucket.cells[cell] = first.cells[first.count]
                    if not first.count and first.more is not None:
                        self.buckets[index] = first.more
                    return
            bucket = bucket.more
