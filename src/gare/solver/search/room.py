"""Freeing standing room for a train that found none.

The trains that are *displaced* look for room elsewhere afterwards. A short one often finds a gap that was of no use to
the newcomer, so this packs the sidings ever closer.
"""

from gare.solver.data.itinerary import Stay
from gare.solver.search.draft import Draft


class Room:
    def __init__(self, draft: Draft, most: int) -> None:
        self.draft = draft
        self.schedule = draft.schedule
        self.ledger = draft.schedule.ledger
        self.most = most  # trains to displace for one stay

    def free_one(self, stays: list[Stay]) -> bool:
        """Take out the trains that are in the way of one of these stays. False if each has too many."""
        for stay in stays:
            displaced = self.ledger.track(stay.stop).blockers(stay, self.most, self.draft.rng)
            if displaced is not None and not self._has_newcomer(displaced):
                return self._take(displaced)
        return False

    def _has_newcomer(self, displaced: list[Stay]) -> bool:
        """Whether one of them was routed in this very step, which displacing it would only undo."""
        for stay in displaced:
            assert stay.unit is not None
            if self.ledger.itinerary_of(stay.unit) in self.schedule.journal:
                return True
        return False

    def _take(self, displaced: list[Stay]) -> bool:
        for stay in displaced:
            assert stay.unit is not None
            itinerary = self.ledger.itinerary_of(stay.unit)
            if itinerary is not None and not self.draft.take(itinerary):
                return False
        return True
