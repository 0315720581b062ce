"""Freeing a maintenance slot, so that a call which is not covered can bid for it.

The train that had it tries for its itinerary again afterwards. It loses only if the newcomer has used the slot.
"""

from gare.model import DAY
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.traffic import Call
from gare.solver.search.draft import Draft

DRAWS = 60


class Slots:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.schedule = draft.schedule
        self.ledger = draft.schedule.ledger
        self.rng = draft.rng
        self.calls_by_day: list[list[Call]] = [[] for _ in range(draft.schedule.parameters.days)]
        for call in draft.schedule.problem.calls:
            self.calls_by_day[self._day_of(call.time)].append(call)

    def free_one(self, call: Call, reach: int) -> None:
        """Take out a train that is maintained on a full day, within `reach` seconds of the call on its train's side."""
        day = self._day_of(call.time + call.sign * self.rng.below(reach))
        calls = self.calls_by_day[day]
        left: int = self.ledger.slots[day]
        for _ in range(DRAWS if calls and left == 0 else 0):
            itinerary = self.ledger.itinerary_of(calls[self.rng.below(len(calls))])
            if itinerary is not None and itinerary.services and _holds_slot(itinerary, day):
                self.draft.take(itinerary)
                return

    def _day_of(self, time: int) -> int:
        return max(0, min(time, self.schedule.parameters.horizon_end)) // DAY


def _holds_slot(itinerary: Itinerary, day: int) -> bool:
    for stay in itinerary.stays:
        if stay.service and stay.service_day == day:
            return True
    return False
