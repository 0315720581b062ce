"""Finding gates for a run. Gate paths are never listed: the runs near it cut its corridor into channels.

A *contact* is a stretch of the corridor along which another run must be passed on one hand, below it or above it.
Choosing a hand for every contact leaves each connector a set of links, and any of one set reaches any of the next:
that is a *channel*. Other runs are counted as far off as they could give way, and are pushed there if need be.

A corridor can also be walked against the clock: with sign -1, times are negated and the train really runs from the
corridor's target to its origin.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from gare.solver.constants import BOTH_HANDS, FAR, FOREVER

if TYPE_CHECKING:
    from gare.runtime.rng import Rng
    from gare.solver.intervals import MultiInterval
    from gare.solver.occupancy.crossings import Crossing
    from gare.solver.occupancy.headways import Headways
    from gare.solver.occupancy.route import Run
    from gare.solver.station.network import Corridor

# With more contacts or limits than their arrays hold, a corridor counts as shut.
MOST_CONTACTS = 128
MOST_LIMITS = 1024
MOST_CHANNELS = 16
MOST_CHOICES = 600  # of hands, in one question
BELOW, ABOVE, EVICTED = -1, 1, 0


class Channels:
    """The ways through a corridor at one instant: any member in `origins[i]` reaches any in `targets[i]`."""

    def __init__(self) -> None:
        self.count = 0
        self.origins = [0] * 16
        self.targets = [0] * 16
        self.jump = 0  # how far the start must move, in the direction asked for, before there can be others


class Gates:
    corridor: Corridor

    def __init__(self, headways: Headways, rng: Rng) -> None:
        self.headways = headways
        self.rng = rng
        self.channels = Channels()  # for the questions that need only one answer
        self.found = self.channels
        self.wants_all = self.forward = False
        self.sign = self.choices = self.deepest = 0
        self.free = [0] * 101  # by connector: the links that the hands chosen so far leave
        # By contact: its run, its first limit, and the hand chosen.
        self.contacts = 0
        self.runs: list[Any] = [None] * MOST_CONTACTS
        self.first_limit = [0] * 129
        self.hands = [0] * 128
        self.lasts = [0] * 128  # how far the start must move for it to end
        self.order = [0] * 128  # the contacts, by falling `lasts`
        # A limit is what a contact asks at one connector: the links that pass below the run, and those above it.
        self.crossings: list[Any] = [None] * MOST_LIMITS
        self.connector = [0] * 1024
        self.below = [0] * 1024
        self.above = [0] * 1024
        self.was_free = [0] * 1024

    def find(
        self, corridor: Corridor, time: int, sign: int, origins: int, targets: int, forward: bool, found: Channels
    ) -> None:
        """The channels between these members, for a start at `time`; `forward` if the next try would be later."""
        if sign < 0:
            corridor, time, origins, targets = corridor.reverse, -time - corridor.duration, targets, origins
        self.headways.find_near(corridor, time)
        self.found, self.sign, self.wants_all, self.forward = found, sign, True, forward == (sign > 0)
        found.count, found.jump = 0, 1
        if self._list_contacts(corridor, time, True):
            self._begin(origins, targets)
            self._choose(0, 0)
            # The contacts that last longest come first. If some of them shut the corridor, the rest do not matter.
            last = self.deepest if found.count == 0 and self.choices else self.contacts - 1
            found.jump = self.lasts[self.order[last]] if self.contacts else FOREVER

    def reach(self, corridor: Corridor, time: int, sign: int, origins: int) -> int:
        """The members of the target that can be reached by leaving one of these members of the origin at `time`."""
        self.find(corridor, time, sign, origins, -1, True, self.channels)
        targets = 0
        for index in range(self.channels.count):
            targets |= self.channels.targets[index]
        return targets

    def reach_back(self, corridor: Corridor, time: int, sign: int, targets: int) -> int:
        """The members of the origin from which a start at `time` reaches one of these members of the target."""
        return self.reach(corridor.reverse, -time - corridor.duration, -sign, targets)

    def keep_open(self, corridor: Corridor, origin: int, target: int, starts: MultiInterval) -> None:
        """Remove the instants at which the corridor is shut between these members."""
        time = starts.lower()
        while time < FAR:
            if self.reach(corridor, time, 1, origin) & target:
                span = self.headways.until_next_run(corridor, time)
            else:
                span = self.channels.jump
                starts.remove(time, time + span - 1)
            time = starts.first_from(time + span)

    def is_open(self, run: Run) -> bool:
        """Whether a run that was released is likely to fit again."""
        self.headways.find_near(run.corridor, run.time)
        return self._is_clear(run) or self._find_one(run.corridor, run.time, run.origin, run.target, True)

    def blockers(
        self, corridor: Corridor, time: int, sign: int, origins: int, targets: int, most: int
    ) -> list[Run] | None:
        """As few convoys as must go to open a channel between these members; None if that takes more than `most`."""
        if sign < 0:
            corridor, time, origins, targets = corridor.reverse, -time - corridor.duration, targets, origins
        self.headways.find_near(corridor, time)
        self.wants_all = False
        if not self._list_contacts(corridor, time, True):
            return None
        for evictions in range(most + 1):
            self._begin(origins, targets)
            if self._choose(0, evictions):
                return [self.runs[at] for at in range(self.contacts) if self.hands[at] == EVICTED]
        return None

    def book(self, run: Run) -> bool:
        """Book a run by the links it has, or by others that are free, or by pushing its neighbours aside."""
        self.headways.find_near(run.corridor, run.time)
        if not self._is_clear(run):
            if self._find_one(run.corridor, run.time, run.origin, run.target, False):
                self._take_links(run)
            elif not (self._find_one(run.corridor, run.time, run.origin, run.target, True) and self._push(run)):
                return False
        self.headways.book_among_near(run)
        return True

    def _is_clear(self, run: Run) -> bool:
        """Whether its links cross none of the runs near it, as they now lie."""
        return run.has_links and self.headways.is_clear_of(run, self.headways.near, self.headways.near_count)

    def _find_one(self, corridor: Corridor, time: int, origins: int, targets: int, yielding: bool) -> bool:
        """If there is a channel, leave it in `free` and `hands`."""
        self.wants_all = False
        if not self._list_contacts(corridor, time, yielding):
            return False
        self._begin(origins, targets)
        return self._choose(0, 0)

    def _take_links(self, run: Run) -> None:
        for at in range(run.corridor.moves + 1):
            if not (run.has_links and self.free[at] >> run.links[at] & 1):
                self.headways.set_link(run, at, self.rng.member(self.free[at]))
        run.has_links = True

    def _push(self, run: Run) -> bool:
        self._take_links(run)
        for contact in range(self.contacts):
            for limit in range(self.first_limit[contact], self.first_limit[contact + 1]):
                crossing = self.crossings[limit]
                place = crossing.comb.places[run.links[crossing.at]]
                if not self.headways.push(self.runs[contact], crossing, place, -self.hands[contact]):
                    return False
        return self._is_clear(run)

    def _list_contacts(self, corridor: Corridor, time: int, yielding: bool) -> bool:
        """From the runs that the ledger has just found near. False if there are too many."""
        self.corridor = corridor
        contacts = limits = 0
        for index in range(self.headways.near_count):
            other = self.headways.near[index]
            gap = other.time - time
            in_contact = False
            crossing = self.headways.crossings(corridor, other.corridor)
            while crossing is not None:
                if not crossing.earliest <= gap <= crossing.latest:
                    in_contact = False
                else:
                    if contacts == MOST_CONTACTS or limits == MOST_LIMITS:
                        return False
                    if not (in_contact and crossing.repeats):
                        if crossing.is_entry:
                            self.first_limit[contacts], self.lasts[contacts] = limits, FOREVER
                            if not self.wants_all:
                                self.runs[contacts] = other
                            contacts += 1
                        self._set_limit(limits, crossing, other, yielding)
                        limits += 1
                    in_contact = True
                    lasts = gap - crossing.earliest + 1 if self.forward else crossing.latest - gap + 1
                    self.lasts[contacts - 1] = min(self.lasts[contacts - 1], lasts)
                crossing = crossing.next
        self.contacts, self.first_limit[contacts] = contacts, limits
        self._sort_contacts()
        return True

    def _sort_contacts(self) -> None:
        for contact in range(self.contacts):
            at = contact
            while at and self.lasts[self.order[at - 1]] < self.lasts[contact]:
                self.order[at] = self.order[at - 1]
                at -= 1
            self.order[at] = contact

    def _set_limit(self, limit: int, crossing: Crossing, other: Run, yielding: bool) -> None:
        low = high = other.links[crossing.their_at]
        if yielding and crossing.can_yield:
            if other.surveyed != BOTH_HANDS:
                self.headways.survey(other)
            low, high = min(low, other.lowest[crossing.their_at]), max(high, other.highest[crossing.their_at])
        if not self.wants_all:
            self.crossings[limit] = crossing
        self.connector[limit] = crossing.at
        self.below[limit] = crossing.comb.lowest[crossing.comb.count_below[crossing.their_comb.places[high]]]
        self.above[limit] = ~crossing.comb.lowest[crossing.comb.count_below[crossing.their_comb.places[low] + 1]]

    def _begin(self, origins: int, targets: int) -> None:
        corridor = self.corridor
        for at in range(corridor.moves + 1):
            self.free[at] = corridor.links[at]
        if not corridor.origin.wide:
            self.free[0] &= origins
        if not corridor.target.wide:
            self.free[corridor.moves] &= targets
        self.deepest = 0
        self.choices = MOST_CHOICES if self.free[0] and self.free[corridor.moves] else 0

    def _choose(self, depth: int, evictions: int) -> bool:
        """Choose hands for the contacts from this one in the order on. True if the search is to stop where it is."""
        if self.choices == 0 or (self.wants_all and self._is_known()):
            return False
        self.choices -= 1
        if depth == self.contacts:
            if self.wants_all:
                self._note_channel()
            return not self.wants_all or self.found.count == MOST_CHANNELS
        self.deepest = max(self.deepest, depth)
        evict_first = evictions > 0 and self.rng.below(self.contacts - depth) < evictions
        if evict_first and self._evict(depth, evictions):
            return True
        hand = BELOW if self.wants_all or self.rng.below(2) else ABOVE
        if self._pass(depth, hand, evictions) or self._pass(depth, -hand, evictions):
            return True
        return evictions > 0 and not evict_first and self._evict(depth, evictions)

    def _pass(self, depth: int, hand: int, evictions: int) -> bool:
        contact = self.order[depth]
        first, end = self.first_limit[contact], self.first_limit[contact + 1]
        for limit in range(first, end):
            if not self.free[self.connector[limit]] & (self.below[limit] if hand == BELOW else self.above[limit]):
                return False
        for limit in range(first, end):
            self.was_free[limit] = self.free[self.connector[limit]]
            self.free[self.connector[limit]] &= self.below[limit] if hand == BELOW else self.above[limit]
        self.hands[contact] = hand
        if self._choose(depth + 1, evictions):
            return True
        for limit in range(first, end):
            self.free[self.connector[limit]] = self.was_free[limit]
        return False

    def _evict(self, depth: int, evictions: int) -> bool:
        contact = self.order[depth]
        run = self.runs[contact]
        self.hands[contact] = EVICTED
        return len(run.riders()) > 0 and self._choose(depth + 1, evictions - 1)  # an imposed move has no riders

    def _origins(self) -> int:
        return 1 if self.corridor.origin.wide else self.free[0]

    def _targets(self) -> int:
        return 1 if self.corridor.target.wide else self.free[self.corridor.moves]

    def _is_known(self) -> bool:
        """Whether a channel that was found joins all the members that are left."""
        origins = self._origins() if self.sign > 0 else self._targets()
        targets = self._targets() if self.sign > 0 else self._origins()
        for index in range(self.found.count):
            if not (origins & ~self.found.origins[index] or targets & ~self.found.targets[index]):
                return True
        return False

    def _note_channel(self) -> None:
        found = self.found
        found.origins[found.count] = self._origins() if self.sign > 0 else self._targets()
        found.targets[found.count] = self._targets() if self.sign > 0 else self._origins()
        found.count += 1
