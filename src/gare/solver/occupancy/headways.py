"""The ledger of runs (rule 4.3.11): which are near each other, and how far each can give way on its lanes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from gare.solver.constants import BOTH_HANDS, FAR, HIGH_HAND, LOW_HAND, MASK_BITS
from gare.solver.occupancy.buckets import Buckets
from gare.solver.occupancy.crossings import find_crossings

if TYPE_CHECKING:
    from gare.solver.occupancy.crossings import Crossing
    from gare.solver.occupancy.route import Run
    from gare.solver.station.network import Corridor

MEMO = 127  # a mask, for the slots of a corridor's memo
SURVEY_DEPTH = 3  # neighbours of neighbours, and so on, that a survey brings up to date


class LinkChange:
    """A journal's entry: the link that a run had at one connector."""

    def __init__(self, run: Run, at: int) -> None:
        self.run = run
        self.at = at
        self.link = self.run.links[self.at]


class Headways:
    def __init__(self, horizon_end: int, journal: list[Any]) -> None:
        self.journal = journal
        self.runs = Buckets(horizon_end, 9)  # by their start
        self.moves = 0  # booked
        self.shadow = 0  # the longest of any run so far
        self.near: list[Any] = []  # after `find_near`, up to `near_count`
        self.near_count = 0

    def crossings(self, ours: Corridor, theirs: Corridor) -> Crossing | None:
        known = ours.crossings
        if theirs.index >= len(known):
            known.extend([Ellipsis] * (theirs.index + 1 - len(known)))
        first = known[theirs.index]
        if first is Ellipsis:
            first = known[theirs.index] = find_crossings(ours, theirs)
        return first  # type: ignore[no-any-return]

    def find_near(self, corridor: Corridor, time: int) -> None:
        """List the booked runs that a start at `time` must not cross, and at times a few more."""
        count = 0
        for index in range(self.runs.index(time - self.shadow), self.runs.index(time + corridor.shadow) + 1):
            bucket = self.runs.buckets[index]
            while bucket is not None:
                for cell in range(bucket.count):
                    slot = bucket.marks[cell] & MEMO
                    if corridor.memo_of[slot] != bucket.marks[cell]:
                        self._memorise(corridor, bucket.items[cell], slot)
                    if corridor.memo_earliest[slot] <= bucket.starts[cell] - time <= corridor.memo_latest[slot]:
                        if count == len(self.near):
                            self.near.append(None)
                        self.near[count] = bucket.items[cell]
                        count += 1
                bucket = bucket.more
        self.near_count = count

    def _memorise(self, corridor: Corridor, run: Run, slot: int) -> None:
        first = self.crossings(corridor, run.corridor)
        corridor.memo_of[slot] = run.corridor.index
        corridor.memo_earliest[slot] = FAR if first is None else first.chain_earliest
        corridor.memo_latest[slot] = -FAR if first is None else first.chain_latest

    def until_next_run(self, corridor: Corridor, time: int) -> int:
        """For how long after `time` a start comes near no further run."""
        span = 1 << self.runs.shift
        for index in range(self.runs.index(time - self.shadow), self.runs.index(time + corridor.shadow + span) + 1):
            bucket = self.runs.buckets[index]
            while bucket is not None:
                for run in bucket.items[: bucket.count]:
                    crossing = self.crossings(corridor, run.corridor)
                    while crossing is not None:
                        if run.time - time > crossing.latest:
                            span = min(span, run.time - time - crossing.latest)
                        crossing = crossing.next
                bucket = bucket.more
        return span

    def is_clear_of(self, run: Run, others: list[Run], count: int) -> bool:
        """Whether its links cross none of the first `count` of these runs, as they now lie."""
        for index in range(count):
            other = others[index]
            gap = other.time - run.time
            hand = 0
            crossing = self.crossings(run.corridor, other.corridor)
            while crossing is not None:
                if crossing.earliest <= gap <= crossing.latest:
                    theirs = crossing.their_comb.places[other.links[crossing.their_at]]
                    apart = crossing.comb.places[run.links[crossing.at]] - theirs
                    if crossing.is_entry:
                        hand = apart
                    elif hand * apart <= 0:
                        return False
                crossing = crossing.next
        return True

    def book(self, run: Run) -> None:
        """Enter a run whose links are clear."""
        self.find_near(run.corridor, run.time)
        self.book_among_near(run)

    def book_among_near(self, run: Run) -> None:
        """The same, if the last `find_near` was for this run."""
        for index in range(self.near_count):
            other = self.near[index]
            other.add_neighbour(run)
            run.add_neighbour(other)
        self.runs.add(run, run.time, run.time, run.corridor.index, 0)
        run.booked, run.surveyed = True, 0
        self.moves += run.corridor.moves
        self.shadow = max(self.shadow, run.corridor.shadow)

    def release(self, run: Run) -> None:
        while run.neighbour_count:
            other = run.neighbours[run.neighbour_count - 1]
            other.drop_neighbour(run)
            run.drop_neighbour(other)
        self.runs.remove(run, run.time, run.time)
        run.booked = False
        self.moves -= run.corridor.moves

    def survey(self, run: Run) -> None:
        """Find the lowest and the highest link that a run could take, were its neighbours to give way in turn.

        It is an estimate, since further off it trusts older surveys. `push` has the last word.
        """
        self._survey(run, BOTH_HANDS & ~run.surveyed, SURVEY_DEPTH)

    def _survey(self, run: Run, hands: int, depth: int) -> None:
        run.surveyed |= hands
        corridor = run.corridor
        for at in range(corridor.moves + 1):
            lanes = 0 if run.pins else corridor.lanes[at]
            if hands & LOW_HAND:
                run.lowest[at] = 0 if lanes else run.links[at]
            if hands & HIGH_HAND:
                run.highest[at] = lanes - 1 if lanes else run.links[at]
        for index in range(run.neighbour_count):
            other = run.neighbours[index]
            gap = other.time - run.time
            crossing = self.crossings(corridor, other.corridor)
            while crossing is not None:
                if crossing.earliest <= gap <= crossing.latest and crossing.comb.are_lanes:
                    theirs = crossing.their_comb.places[other.links[crossing.their_at]]
                    hand = LOW_HAND if theirs < crossing.comb.places[run.links[crossing.at]] else HIGH_HAND
                    if hand & hands:
                        if crossing.can_yield and not other.surveyed & hand and depth:
                            self._survey(other, hand, depth - 1)
                        self._bound(run, crossing, other, hand)
                crossing = crossing.next

    def _bound(self, run: Run, crossing: Crossing, other: Run, hand: int) -> None:
        at, theirs = crossing.at, other.links[crossing.their_at]
        if hand == LOW_HAND:
            if crossing.can_yield:
                theirs = min(theirs, other.lowest[crossing.their_at])
            run.lowest[at] = max(run.lowest[at], crossing.comb.count_below[crossing.their_comb.places[theirs] + 1])
        else:
            if crossing.can_yield:
                theirs = max(theirs, other.highest[crossing.their_at])
            run.highest[at] = min(run.highest[at], crossing.comb.count_below[crossing.their_comb.places[theirs]] - 1)

    def push(self, other: Run, crossing: Crossing, place: int, hand: int) -> bool:
        """Have the other run of a crossing pass below this place (hand -1) or above it (1). False if it cannot."""
        return self._push(other, crossing, place, hand, MASK_BITS)

    def _push(self, other: Run, crossing: Crossing, place: int, hand: int, depth: int) -> bool:
        comb, at = crossing.their_comb, crossing.their_at
        if hand * (comb.places[other.links[at]] - place) > 0:
            return True
        link = comb.count_below[place + 1] if hand > 0 else comb.count_below[place] - 1
        if other.pins:
            return False
        return comb.are_lanes and 0 <= link < comb.count and depth > 0 and self._slide(other, at, link, hand, depth)

    def _slide(self, run: Run, at: int, link: int, hand: int, depth: int) -> bool:
        """Move a run to another lane, once those on that hand of it have moved. No two ever change hands."""
        for index in range(run.neighbour_count):
            other = run.neighbours[index]
            gap = other.time - run.time
            crossing = self.crossings(run.corridor, other.corridor)
            while crossing is not None:
                if crossing.at == at and crossing.earliest <= gap <= crossing.latest:
                    theirs = crossing.their_comb.places[other.links[crossing.their_at]]
                    ahead = hand * (theirs - crossing.comb.places[run.links[at]]) > 0
                    if ahead and not self._push(other, crossing, crossing.comb.places[link], hand, depth - 1):
                        return False
                crossing = crossing.next
        if hand * (link - run.links[at]) > 0:
            self.set_link(run, at, link)
        return True

    def set_link(self, run: Run, at: int, link: int) -> None:
        if run.has_links and link != run.links[at]:
            self.journal.append(LinkChange(run, at))
        run.links[at] = link

    def restore(self, change: LinkChange) -> None:
        run = change.run
        run.links[change.at], run.surveyed = change.link, 0
