"""Time buckets: what is near an instant is found without looking at the rest of the horizon."""

from typing import Any


class Buckets:
    """An item is listed in every bucket that its span touches. The first and last buckets are open-ended."""

    def __init__(self, horizon_end: int, shift: int) -> None:
        self.shift = shift  # a bucket is 2**shift seconds
        self.last = horizon_end >> shift
        self.nothing: list[Any] = []  # shared by the buckets that were never used
        self.lists = [self.nothing] * (self.last + 1)

    def index(self, time: int) -> int:
        return max(0, min(time >> self.shift, self.last))

    def at(self, time: int) -> list[Any]:
        return self.lists[self.index(time)]

    def add(self, item: object, start: int, end: int) -> None:
        for index in range(self.index(start), self.index(end) + 1):
            items = self.lists[index]
            if items is self.nothing:
                self.lists[index] = [item]
            else:
                items.append(item)

    def remove(self, item: object, start: int, end: int) -> None:
        for index in range(self.index(start), self.index(end) + 1):
            items = self.lists[index]
            last = at = len(items) - 1
            while items[at] is not item:
                at -= 1
            items[at] = items[last]
            items.pop()
