"""Freeing a maintenance slot, so that a call which is not covered can bid for it.

The train that had it tries for its route again afterwards. It loses only if the newcomer has used the slot.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.model import DAY

if TYPE_CHECKING:
    from gare.solver.occupancy.route import Route
    from gare.solver.search.draft import Draft
    from gare.solver.traffic import Call

DRAWS = 60


class Slots:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.schedule = draft.schedule
        self.rng = draft.rng
        self.calls_by_day: list[list[Call]] = [[] for _ in range(draft.schedule.rules.days)]
        for call in draft.schedule.problem.calls:
            self.calls_by_day[self._day_of(call.time)].append(call)

    def free_one(self, call: Call, reach: int) -> None:
        """Take out a train that is maintained on a full day, within `reach` seconds of the call on its train's side."""
        day = self._day_of(call.time + call.sign * self.rng.below(reach))
        calls = self.calls_by_day[day]
        left: int = self.schedule.slots[day]
        for _ in range(DRAWS if calls and left == 0 else 0):
            route = self.schedule.route_of(calls[self.rng.below(len(calls))])
            if route is not None and route.services and _holds_slot(route, day):
                self.draft.take(route)
                return

    def _day_of(self, time: int) -> int:
        return max(0, min(time, self.schedule.rules.horizon_end)) // DAY


def _holds_slot(route: Route, day: int) -> bool:
    for stay in route.stays:
        if stay.service and stay.service_day == day:
            return True
    return False
