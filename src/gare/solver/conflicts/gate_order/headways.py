"""The booked moves: which are near each other, and how far each can give way on its lanes."""

from typing import Any

from gare.solver.conflicts.gate_order.geometry import MEMO_SLOTS, Geometry
from gare.solver.conflicts.gate_order.overlaps import Overlap, first_overlap
from gare.solver.conflicts.gate_order.placement import Placement
from gare.solver.conflicts.interface import PathChange
from gare.solver.data.buckets import Buckets
from gare.solver.data.constants import FAR, MASK_BITS

# The two sides of a move, towards the low and the high gates. They are bits, so that a set of them is their sum.
LOW_SIDE = 1
HIGH_SIDE = 2
BOTH_SIDES = 3
SURVEY_DEPTH = 3  # neighbours of neighbours, and so on, that a survey brings up to date


class Headways:
    def __init__(self, horizon_end: int, journal: list[Any]) -> None:
        self.journal = journal
        self.booked = Buckets(horizon_end, 9)  # by their start, each marked with its geometry's index
        self.shadow = 0  # the longest of any so far
        self.near: list[Any] = []  # after `find_near`, up to `near_count`
        self.near_count = 0

    def find_near(self, geometry: Geometry, time: int) -> None:
        """List the booked moves that a start at `time` must not cross, and at times a few more."""
        count = 0
        for index in range(self.booked.index(time - self.shadow), self.booked.index(time + geometry.shadow) + 1):
            bucket = self.booked.buckets[index]
            while bucket is not None:
                for cell in range(bucket.count):
                    slot = bucket.marks[cell] & (MEMO_SLOTS - 1)
                    if geometry.memo_of[slot] != bucket.marks[cell]:
                        self._memorise(geometry, bucket.items[cell], slot)
                    if geometry.memo_earliest[slot] <= bucket.starts[cell] - time <= geometry.memo_latest[slot]:
                        if count == len(self.near):
                            self.near.append(None)
                        self.near[count] = bucket.items[cell]
                        count += 1
                bucket = bucket.more
        self.near_count = count

    def _memorise(self, geometry: Geometry, other: Placement, slot: int) -> None:
        first = first_overlap(geometry, other.geometry)
        geometry.memo_of[slot] = other.geometry.index
        geometry.memo_earliest[slot] = FAR if first is None else first.chain_earliest
        geometry.memo_latest[slot] = -FAR if first is None else first.chain_latest

    def until_next_move(self, geometry: Geometry, time: int) -> int:
        """For how long after `time` a start comes near no further move."""
        span = 1 << self.booked.shift
        for index in range(self.booked.index(time - self.shadow), self.booked.index(time + geometry.shadow + span) + 1):
            bucket = self.booked.buckets[index]
            while bucket is not None:
                for other in bucket.items[: bucket.count]:
                    overlap = first_overlap(geometry, other.geometry)
                    while overlap is not None:
                        if other.time - time > overlap.latest:
                            span = min(span, other.time - time - overlap.latest)
                        overlap = overlap.next
                bucket = bucket.more
        return span

    def is_clear_of(self, own: Placement, others: list[Placement], count: int) -> bool:
        """Whether its links cross none of the first `count` of these moves, as they now lie."""
        for index in range(count):
            other = others[index]
            gap = other.time - own.time
            side = 0
            overlap = first_overlap(own.geometry, other.geometry)
            while overlap is not None:
                if overlap.earliest <= gap <= overlap.latest:
                    theirs = overlap.their_row.places[other.links[overlap.their_at]]
                    apart = overlap.row.places[own.links[overlap.at]] - theirs
                    if overlap.is_entry:
                        side = apart
                    elif side * apart <= 0:
                        return False
                overlap = overlap.next
        return True

    def add(self, own: Placement) -> None:
        """The last `find_near` must have been for this one."""
        for index in range(self.near_count):
            other = self.near[index]
            other.add_neighbour(own)
            own.add_neighbour(other)
        self.booked.add(own, own.time, own.time, own.geometry.index, 0)
        own.surveyed = 0
        self.shadow = max(self.shadow, own.geometry.shadow)

    def remove(self, own: Placement) -> None:
        while own.neighbour_count:
            other = own.neighbours[own.neighbour_count - 1]
            other.drop_neighbour(own)
            own.drop_neighbour(other)
        self.booked.remove(own, own.time, own.time)

    def publish_path(self, own: Placement) -> None:
        """Give a move the links that its placement now has, and note in the journal those that it had."""
        move, path = own.move, own.path()
        assert move is not None
        if move.path is not None and move.path != path:
            self.journal.append(PathChange(move))
        move.path, own.has_links = path, True

    def survey(self, own: Placement) -> None:
        """Find the lowest and the highest link that a move could take, were its neighbours to give way in turn.

        It is an estimate, since further off it trusts older surveys. `push` has the last word.
        """
        self._survey(own, BOTH_SIDES & ~own.surveyed, SURVEY_DEPTH)

    def _survey(self, own: Placement, sides: int, depth: int) -> None:
        own.surveyed |= sides
        geometry = own.geometry
        for at in range(geometry.last + 1):
            lanes = 0 if own.pins else geometry.lanes[at]
            if sides & LOW_SIDE:
                own.lowest[at] = 0 if lanes else own.links[at]
            if sides & HIGH_SIDE:
                own.highest[at] = lanes - 1 if lanes else own.links[at]
        for index in range(own.neighbour_count):
            other = own.neighbours[index]
            gap = other.time - own.time
            overlap = first_overlap(geometry, other.geometry)
            while overlap is not None:
                if overlap.earliest <= gap <= overlap.latest and overlap.row.are_lanes:
                    theirs = overlap.their_row.places[other.links[overlap.their_at]]
                    side = LOW_SIDE if theirs < overlap.row.places[own.links[overlap.at]] else HIGH_SIDE
                    if side & sides:
                        if overlap.can_yield and not other.surveyed & side and depth:
                            self._survey(other, side, depth - 1)
                        self._bound(own, overlap, other, side)
                overlap = overlap.next

    def _bound(self, own: Placement, overlap: Overlap, other: Placement, side: int) -> None:
        at, theirs = overlap.at, other.links[overlap.their_at]
        if side == LOW_SIDE:
            if overlap.can_yield:
                theirs = min(theirs, other.lowest[overlap.their_at])
            own.lowest[at] = max(own.lowest[at], overlap.row.count_below[overlap.their_row.places[theirs] + 1])
        else:
            if overlap.can_yield:
                theirs = max(theirs, other.highest[overlap.their_at])
            own.highest[at] = min(own.highest[at], overlap.row.count_below[overlap.their_row.places[theirs]] - 1)

    def push(self, other: Placement, overlap: Overlap, place: int, side: int) -> bool:
        """Have the other move of an overlap pass below this place (side -1) or above it (1). False if it cannot."""
        return self._push(other, overlap, place, side, MASK_BITS)

    def _push(self, other: Placement, overlap: Overlap, place: int, side: int, depth: int) -> bool:
        row, at = overlap.their_row, overlap.their_at
        if side * (row.places[other.links[at]] - place) > 0:
            return True
        link = row.count_below[place + 1] if side > 0 else row.count_below[place] - 1
        if other.pins:
            return False
        return row.are_lanes and 0 <= link < row.count and depth > 0 and self._slide(other, at, link, side, depth)

    def _slide(self, own: Placement, at: int, link: int, side: int, depth: int) -> bool:
        """Put a move on another lane, once those on that side of it have made way. No two ever change sides."""
        for index in range(own.neighbour_count):
            other = own.neighbours[index]
            gap = other.time - own.time
            overlap = first_overlap(own.geometry, other.geometry)
            while overlap is not None:
                if overlap.at == at and overlap.earliest <= gap <= overlap.latest:
                    theirs = overlap.their_row.places[other.links[overlap.their_at]]
                    ahead = side * (theirs - overlap.row.places[own.links[at]]) > 0
                    if ahead and not self._push(other, overlap, overlap.row.places[link], side, depth - 1):
                        return False
                overlap = overlap.next
        if side * (link - own.links[at]) > 0:
            own.links[at] = link
            self.publish_path(own)
        return True
