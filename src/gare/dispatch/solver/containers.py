"""The two containers under a schedule, both of a fixed size."""

from array import array


class Journal:
    """An array whose changes can be taken back. Read `value` directly; write through `set`."""

    def __init__(self, values: list[int]) -> None:
        self.value = array("q", values)
        self.committed = array("q", values)
        self.is_changed = array("b", bytes(len(values)))
        self.changed = array("i", [0] * len(values))
        self.changes = 0

    def set(self, index: int, value: int) -> None:
        if not self.is_changed[index]:
            self.is_changed[index] = 1
            self.changed[self.changes] = index
            self.changes += 1
        self.value[index] = value

    def close(self, keep: bool) -> None:
        """Commit the changes since the last call, or undo them."""
        for k in range(self.changes):
            index = self.changed[k]
            self.is_changed[index] = 0
            if keep:
                self.committed[index] = self.value[index]
            else:
                self.value[index] = self.committed[index]
        self.changes = 0


class Agenda:
    """A binary heap of distinct items in [0, capacity): lowest priority first."""

    def __init__(self, capacity: int) -> None:
        self.item = array("i", [0] * (capacity + 1))
        self.priority = array("q", [0] * (capacity + 1))
        self.holds = array("b", bytes(capacity))
        self.size = 0

    def push(self, item: int, priority: int) -> None:
        if self.holds[item]:
            return
        self.holds[item] = 1
        self.size += 1
        hole = self.size
        while hole > 1 and priority < self.priority[hole >> 1]:
            self._fill(hole, self.item[hole >> 1], self.priority[hole >> 1])
            hole >>= 1
        self._fill(hole, item, priority)

    def pop(self) -> int:
        top = self.item[1]
        self.holds[top] = 0
        item = self.item[self.size]
        priority = self.priority[self.size]
        self.size -= 1
        hole = 1
        while 2 * hole <= self.size:
            child = 2 * hole
            child += self.priority[child + 1] < self.priority[child]  # past the end stands the item itself
            if priority <= self.priority[child]:
                break
            self._fill(hole, self.item[child], self.priority[child])
            hole = child
        self._fill(hole, item, priority)
        return top

    def clear(self) -> None:
        while self.size:
            self.holds[self.item[self.size]] = 0
            self.size -= 1

    def _fill(self, slot: int, item: int, priority: int) -> None:
        self.item[slot] = item
        self.priority[slot] = priority
