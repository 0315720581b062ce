"""The locks that are taken on one track group, and when each is in the way of another move."""

from gare.solver.conflicts.routes.locks import Lock, RouteStage
from gare.solver.data.buckets import Buckets
from gare.solver.data.constants import FOREVER
from gare.solver.data.itinerary import Move
from gare.solver.data.network import Step

SHUT = 1 << 16  # as a number of blockers: no eviction opens it
SPAN = 9  # a bucket is 2**SPAN seconds


class TakenLocks:
    """A *gap* is the time from another move's entry to that of the move which is asked about."""

    def __init__(self, locks: list[Lock], horizon_end: int, reach: int) -> None:
        self.locks = locks
        self.reach = reach  # no move is in the way at a gap of this size or more
        self.taken = Buckets(horizon_end, SPAN)  # moves by their entry, each marked with its lock's index

    def add(self, move: Move | None, entry: int, lock: Lock) -> None:
        self.taken.add(move, entry, entry, lock.index, 0)

    def remove(self, move: Move, entry: int) -> None:
        self.taken.remove(move, entry, entry)

    def count_blockers(self, stage: RouteStage, step: Step, entry: int, forward: bool) -> int:
        """Add to those of each choice. Returns how far the entry must move before one of them is out of the way."""
        jump = FOREVER
        for index in range(self.taken.index(entry - self.reach), self.taken.index(entry + self.reach) + 1):
            bucket = self.taken.buckets[index]
            while bucket is not None:
                for cell in range(bucket.count):
                    gap = entry - bucket.starts[cell]
                    if -self.reach < gap < self.reach:
                        other = self.locks[bucket.marks[cell]]
                        ahead, behind = gap_ahead(step, other), gap_behind(step, other)
                        if -ahead < gap < behind and _block(stage, other, SHUT if bucket.items[cell] is None else 1):
                            jump = min(jump, behind - gap if forward else gap + ahead)
                bucket = bucket.more
        return jump

    def in_the_way(self, step: Step, entry: int, lock: Lock | None, found: list[Move | None] | None) -> bool:
        """Whether any move is in the way of this lock, or with None of any. If there is a list, they go into it."""
        is_any = False
        for index in range(self.taken.index(entry - self.reach), self.taken.index(entry + self.reach) + 1):
            bucket = self.taken.buckets[index]
            while bucket is not None:
                for cell in range(bucket.count):
                    gap = entry - bucket.starts[cell]
                    if -self.reach < gap < self.reach:
                        other = self.locks[bucket.marks[cell]]
                        if -gap_ahead(step, other) < gap < gap_behind(step, other):
                            if lock is None or other.meets(lock):
                                is_any = True
                                if found is not None and bucket.items[cell] not in found:
                                    found.append(bucket.items[cell])
                bucket = bucket.more
        return is_any

    def until_next_move(self, step: Step, entry: int) -> int:
        span = 1 << SPAN
        for index in range(self.taken.index(entry), self.taken.index(entry + span + self.reach) + 1):
            bucket = self.taken.buckets[index]
            while bucket is not None:
                for cell in range(bucket.count):
                    last_free = bucket.starts[cell] - gap_ahead(step, self.locks[bucket.marks[cell]])
                    if last_free >= entry:
                        span = min(span, last_free + 1 - entry)
                bucket = bucket.more
        return span


def gap_ahead(step: Step, other: Lock) -> int:
    """How long before the other a move must enter. In one direction they are a headway apart at both ends."""
    return step.headway + (max(0, step.travel - other.travel) if step.direction == other.direction else step.travel)


def gap_behind(step: Step, other: Lock) -> int:
    return step.headway + (max(0, other.travel - step.travel) if step.direction == other.direction else other.travel)


def _block(stage: RouteStage, other: Lock, weight: int) -> bool:
    """Whether it meets any choice that is still in question."""
    is_any = False
    for choice in stage.choices:
        if choice.blockers >= 0 and choice.lock is not None and other.meets(choice.lock):
            choice.blockers, is_any = min(SHUT, choice.blockers + weight), True
    return is_any
