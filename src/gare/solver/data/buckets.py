"""Time buckets: what is near an instant is found without looking at the rest of the horizon.

The search spends much of its time passing over items that turn out not to matter. So a bucket keeps a few numbers
about each in place, and the item itself is touched only if they say so.
"""

from __future__ import annotations

from typing import Any

CELLS = 16


class Bucket:
    def __init__(self, more: Bucket | None) -> None:
        self.count = 0
        self.starts = [0] * CELLS
        self.marks = [0] * CELLS  # one more number about each, such as a stay's exit
        self.loads = [0] * CELLS  # of a stay
        self.items: list[Any] = [None] * CELLS
        self.more = more  # full ones behind this


class Buckets:
    """An item is listed in every bucket that its span touches. The first and last buckets are open-ended."""

    def __init__(self, horizon_end: int, shift: int) -> None:
        self.shift = shift  # a bucket is 2**shift seconds
        self.last = horizon_end >> shift
        self.buckets: list[Bucket | None] = [None] * (self.last + 1)

    def index(self, time: int) -> int:
        return max(0, min(time >> self.shift, self.last))

    def add(self, item: object, start: int, end: int, mark: int, load: int) -> None:
        for index in range(self.index(start), self.index(end) + 1):
            bucket = self.buckets[index]
            if bucket is None or bucket.count == CELLS:
                bucket = self.buckets[index] = Bucket(bucket)
            cell = bucket.count
            bucket.starts[cell], bucket.marks[cell], bucket.count = start, mark, cell + 1
            bucket.items[cell], bucket.loads[cell] = item, load

    def remove(self, item: object, start: int, end: int) -> None:
        for index in range(self.index(start), self.index(end) + 1):
            self._remove_from(index, item, start)

    def _remove_from(self, index: int, item: object, start: int) -> None:
        """The first bucket's last item fills the hole."""
        first = bucket = self.buckets[index]
        assert first is not None
        while bucket is not None:
            for cell in range(bucket.count):
                if bucket.starts[cell] == start and bucket.items[cell] is item:
                    first.count = last = first.count - 1
                    bucket.starts[cell], bucket.marks[cell] = first.starts[last], first.marks[last]
                    bucket.items[cell], bucket.loads[cell] = first.items[last], first.loads[last]
                    first.items[last] = None
                    if not last and first.more is not None:
                        self.buckets[index] = first.more
                    return
            bucket = bucket.more
