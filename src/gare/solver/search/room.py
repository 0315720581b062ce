"""Freeing standing room for a train that found none.

The trains that are *displaced* look for room elsewhere afterwards. A short one often finds a gap that was of no use to
the newcomer, so this packs the sidings ever closer.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.model import DAY
from gare.solver.constants import METRE

if TYPE_CHECKING:
    from gare.solver.occupancy.route import Stay
    from gare.solver.occupancy.tracks import Track
    from gare.solver.search.draft import Draft


class Room:
    track: Track
    wanted: Stay

    def __init__(self, draft: Draft, most: int) -> None:
        self.draft = draft
        self.schedule = draft.schedule
        self.rng = draft.rng
        self.most = most  # trains to displace for one stay
        self.displaced: list[Stay] = []

    def free_one(self, stays: list[Stay]) -> bool:
        """Take out the trains that are in the way of one of these stays. False if each has too many."""
        for stay in stays:
            if self._find_displaced(stay) and not self._hits_newcomer():
                return self._take_displaced()
        return False

    def _find_displaced(self, wanted: Stay) -> bool:
        """A day at a time, since most long stays are given up in their first."""
        self.track, self.wanted = self.schedule.track(wanted.stop), wanted
        self.displaced.clear()
        start = wanted.enter
        while start < wanted.exit:
            end = min(start + DAY, wanted.exit)
            others = self.track.during(start, end)
            if not (self._put_in_order(others) and self._thin_out(others, start, self.track.load_at(start))):
                return False
            for other in others:
                if start < other.enter < end and not self._thin_out(others, other.enter, other.total_load):
                    return False
            start = end
        return True

    def _put_in_order(self, others: list[Stay]) -> bool:
        """Displace those that the newcomer would shut in, or that would shut it in."""
        if not self.track.yard:
            for other in others:
                if self._can_go(other) and not self.wanted.keeps_order_with(other):
                    self.displaced.append(other)
        return len(self.displaced) <= self.most

    def _thin_out(self, others: list[Stay], time: int, load: int) -> bool:
        """Displace trains until there is room at this instant, when the stop has this load."""
        load += self.wanted.load
        for gone in self.displaced:
            load -= gone.load if gone.enter <= time < gone.exit else 0
        while not self.track.stop.holds(load):
            other = self._pick(others, time)
            if other is None or len(self.displaced) == self.most:
                return False
            self.displaced.append(other)
            load -= other.load
        return True

    def _pick(self, others: list[Stay], time: int) -> Stay | None:
        """One that is there at this instant: the shorter, the likelier."""
        chosen, total = None, 0.0
        for other in others:
            if other.enter <= time < other.exit and self._can_go(other):
                weight = 1.0 / (1 + other.load // METRE)
                total += weight
                if self.rng.uniform() * total <= weight:
                    chosen = other
        return chosen

    def _can_go(self, stay: Stay) -> bool:
        return stay.unit is not None and stay not in self.displaced

    def _hits_newcomer(self) -> bool:
        """Whether one of them was routed in this very step, which displacing it would only undo."""
        for stay in self.displaced:
            assert stay.unit is not None
            if self.schedule.route_of(stay.unit) in self.schedule.journal:
                return True
        return False

    def _take_displaced(self) -> bool:
        for stay in self.displaced:
            assert stay.unit is not None
            route = self.schedule.route_of(stay.unit)
            if route is not None and not self.draft.take(route):
                return False
        return True
