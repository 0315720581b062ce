"""What a ruin is, and the ways of taking routes out that ruins share."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gare.solver.occupancy.route import Route
    from gare.solver.search.draft import Draft
    from gare.solver.settings import RuinSettings
    from gare.solver.station.network import Corridor, Stop


class Ruin:
    def __init__(self, draft: Draft, settings: RuinSettings, weight: float) -> None:
        self.draft = draft
        self.settings = settings
        self.weight = weight
        self.trend = 0.0  # the share of its weight that it has less at first, and more at last
        self.odds = weight  # of being drawn, in the batch of steps in hand
        self.schedule = draft.schedule
        self.rng = draft.rng

    def weight_at(self, progress: float) -> float:
        return self.weight * (1 + self.trend * (2 * progress - 1))

    def apply(self) -> bool:
        """Take routes out through the draft, and tell it how to put them back. False if it found none."""
        raise NotImplementedError

    def take_with_mates(self, route: Route | None) -> bool:
        """A route and, by chance, the trains that it arrives or leaves with, so that they can be placed anew."""
        if route is None or not self.draft.take(route):
            return False
        self.take_mates(route, self.settings.with_mates)
        return True

    def take_mates(self, route: Route, chance: float) -> None:
        if route.unit.mates and self.rng.chance(chance):
            self.draft.take_convoy(route.first.in_run)
        if route.departure is not None and route.departure.mates and self.rng.chance(chance):
            self.draft.take_convoy(route.last.out_run)

    def take_run_near(self, corridor: Corridor, time: int) -> bool:
        """One of the convoys that are on the corridor's track groups about when a start at `time` would be."""
        headways = self.schedule.headways
        headways.find_near(corridor, time)
        return headways.near_count > 0 and self.draft.take_convoy(headways.near[self.rng.below(headways.near_count)])

    def take_stay_near(self, stop: Stop, time: int, reach: int) -> bool:
        """One of the trains that are on the stop within `reach` seconds of `time`."""
        stays = self.schedule.track(stop).during(time - reach, time + reach)
        if not stays:
            return False
        stay = stays[self.rng.below(len(stays))]
        return stay.unit is not None and self.take_with_mates(self.schedule.route_of(stay.unit))
