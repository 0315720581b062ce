"""Finding gates for a move. Gate paths are never listed: the moves near it cut its corridor into channels.

A *contact* is a stretch of the corridor along which another move must be passed on one side, below it or above it.
Choosing a side for every contact leaves each connector a set of links, and any of one set reaches any of the next:
that is a *channel*. Other moves are counted as far off as they could give way, and are pushed there if need be.
"""

from typing import Any

from gare.runtime.rng import Rng
from gare.solver.conflicts.gate_order.geometry import Geometry
from gare.solver.conflicts.gate_order.headways import BOTH_SIDES, Headways
from gare.solver.conflicts.gate_order.overlaps import Overlap, first_overlap
from gare.solver.conflicts.gate_order.placement import Placement
from gare.solver.conflicts.interface import Channels
from gare.solver.data.constants import FOREVER, MOST_CONNECTORS
from gare.solver.data.itinerary import Move

# With more contacts or limits than their arrays hold, a corridor counts as shut.
MOST_CONTACTS = 128
MOST_LIMITS = 1024
MOST_CHOICES = 600  # of sides, in one question
MOST_CHANNELS = 16  # in one answer
BELOW, ABOVE, EVICTED = -1, 1, 0


class ChannelSearch:
    """Each question is about the moves that `headways.find_near` has just listed."""

    geometry: Geometry
    found: Channels

    def __init__(self, headways: Headways, rng: Rng) -> None:
        self.headways = headways
        self.rng = rng
        self.wants_all = self.forward = False
        self.sign = self.choices = self.deepest = 0
        self.free = [0] * MOST_CONNECTORS  # by connector: the links that the sides chosen so far leave
        # By contact: the other move, its first limit, and the side chosen.
        self.contacts = 0
        self.others: list[Any] = [None] * MOST_CONTACTS
        self.first_limit = [0] * (MOST_CONTACTS + 1)
        self.sides = [0] * MOST_CONTACTS
        self.lasts = [0] * MOST_CONTACTS  # how far the start must move for it to end
        self.order = [0] * MOST_CONTACTS  # the contacts, by falling `lasts`
        # A limit is what a contact asks at one connector: the links that pass below the move, and those above it.
        self.overlaps: list[Any] = [None] * MOST_LIMITS
        self.connector = [0] * MOST_LIMITS
        self.below = [0] * MOST_LIMITS
        self.above = [0] * MOST_LIMITS
        self.was_free = [0] * MOST_LIMITS

    def find_all(
        self, geometry: Geometry, time: int, sign: int, origins: int, targets: int, forward: bool, found: Channels
    ) -> None:
        """The arguments are as the train really moves. With sign -1, `found` gets the two ends the other way round."""
        self.found, self.sign, self.wants_all, self.forward = found, sign, True, forward
        found.count, found.jump = 0, 1
        if self._list_contacts(geometry, time, True):
            self._begin(origins, targets)
            self._choose(0, 0)
            # The contacts that last longest come first. If some of them shut the corridor, the rest do not matter.
            last = self.deepest if found.count == 0 and self.choices else self.contacts - 1
            found.jump = self.lasts[self.order[last]] if self.contacts else FOREVER

    def find_one(self, own: Placement, origins: int, targets: int, yielding: bool) -> bool:
        """If there is a channel, keep it for `take_links`. With `yielding`, the others may have to be pushed."""
        self.wants_all = False
        if not self._list_contacts(own.geometry, own.time, yielding):
            return False
        self._begin(origins, targets)
        return self._choose(0, 0)

    def blockers(self, geometry: Geometry, time: int, origins: int, targets: int, most: int) -> list[Move] | None:
        self.wants_all = False
        if not self._list_contacts(geometry, time, True):
            return None
        for evictions in range(most + 1):
            self._begin(origins, targets)
            if self._choose(0, evictions):
                return [self.others[at].move for at in range(self.contacts) if self.sides[at] == EVICTED]
        return None

    def take_links(self, own: Placement) -> None:
        """Within the channel that was found: those that it has, or else any."""
        for at in range(own.geometry.last + 1):
            if not (own.has_links and self.free[at] >> own.links[at] & 1):
                own.links[at] = self.rng.member(self.free[at])
        self.headways.publish_path(own)

    def push_others(self, own: Placement) -> bool:
        """Each to the side of it that the channel has chosen."""
        for contact in range(self.contacts):
            for limit in range(self.first_limit[contact], self.first_limit[contact + 1]):
                overlap = self.overlaps[limit]
                place = overlap.row.places[own.links[overlap.at]]
                if not self.headways.push(self.others[contact], overlap, place, -self.sides[contact]):
                    return False
        return True

    def _list_contacts(self, geometry: Geometry, time: int, yielding: bool) -> bool:
        """False if there are too many."""
        self.geometry = geometry
        contacts = limits = 0
        for index in range(self.headways.near_count):
            other = self.headways.near[index]
            gap = other.time - time
            in_contact = False
            overlap = first_overlap(geometry, other.geometry)
            while overlap is not None:
                if not overlap.earliest <= gap <= overlap.latest:
                    in_contact = False
                else:
                    if contacts == MOST_CONTACTS or limits == MOST_LIMITS:
                        return False
                    if not (in_contact and overlap.repeats):
                        if overlap.is_entry:
                            self.first_limit[contacts], self.lasts[contacts] = limits, FOREVER
                            if not self.wants_all:
                                self.others[contacts] = other
                            contacts += 1
                        self._set_limit(limits, overlap, other, yielding)
                        limits += 1
                    in_contact = True
                    lasts = gap - overlap.earliest + 1 if self.forward else overlap.latest - gap + 1
                    self.lasts[contacts - 1] = min(self.lasts[contacts - 1], lasts)
                overlap = overlap.next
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

    def _set_limit(self, limit: int, overlap: Overlap, other: Placement, yielding: bool) -> None:
        low = high = other.links[overlap.their_at]
        if yielding and overlap.can_yield:
            if other.surveyed != BOTH_SIDES:
                self.headways.survey(other)
            low, high = min(low, other.lowest[overlap.their_at]), max(high, other.highest[overlap.their_at])
        if not self.wants_all:
            self.overlaps[limit] = overlap
        self.connector[limit] = overlap.at
        self.below[limit] = overlap.row.lowest[overlap.row.count_below[overlap.their_row.places[high]]]
        self.above[limit] = ~overlap.row.lowest[overlap.row.count_below[overlap.their_row.places[low] + 1]]

    def _begin(self, origins: int, targets: int) -> None:
        geometry = self.geometry
        for at in range(geometry.last + 1):
            self.free[at] = geometry.links[at]
        if not geometry.is_from_wide:
            self.free[0] &= origins
        if not geometry.is_to_wide:
            self.free[geometry.last] &= targets
        self.deepest = 0
        self.choices = MOST_CHOICES if self.free[0] and self.free[geometry.last] else 0

    def _choose(self, depth: int, evictions: int) -> bool:
        """Choose sides for the contacts from this one in the order on. True if the search is to stop where it is."""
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
        side = BELOW if self.wants_all or self.rng.below(2) else ABOVE
        if self._pass(depth, side, evictions) or self._pass(depth, -side, evictions):
            return True
        return evictions > 0 and not evict_first and self._evict(depth, evictions)

    def _pass(self, depth: int, side: int, evictions: int) -> bool:
        contact = self.order[depth]
        first, end = self.first_limit[contact], self.first_limit[contact + 1]
        for limit in range(first, end):
            if not self.free[self.connector[limit]] & (self.below[limit] if side == BELOW else self.above[limit]):
                return False
        for limit in range(first, end):
            self.was_free[limit] = self.free[self.connector[limit]]
            self.free[self.connector[limit]] &= self.below[limit] if side == BELOW else self.above[limit]
        self.sides[contact] = side
        if self._choose(depth + 1, evictions):
            return True
        for limit in range(first, end):
            self.free[self.connector[limit]] = self.was_free[limit]
        return False

    def _evict(self, depth: int, evictions: int) -> bool:
        contact = self.order[depth]
        other = self.others[contact]
        self.sides[contact] = EVICTED
        return other.move is not None and self._choose(depth + 1, evictions - 1)  # an imposed move cannot go

    def _origins(self) -> int:
        return 1 if self.geometry.is_from_wide else self.free[0]

    def _targets(self) -> int:
        return 1 if self.geometry.is_to_wide else self.free[self.geometry.last]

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
