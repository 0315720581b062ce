"""What a ruin is, and the ways of clearing the surroundings of an instant that ruins share."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gare.solver.search.draft import Draft
    from gare.solver.station.network import Corridor, Stop


class Ruin:
    def __init__(self, draft: Draft, weight: float) -> None:
        self.draft = draft
        self.weight = weight
        self.schedule = draft.schedule
        self.settings = draft.settings
        self.rng = draft.rng

    def apply(self) -> bool:
        """Take routes out through the draft, and set its focus and perhaps its seed. False if it found none."""
        raise NotImplementedError

    def take_run_near(self, corridor: Corridor, time: int) -> bool:
        """One of the convoys that are on the corridor's track groups about when a start at `time` would be."""
        runs = self.schedule.headways.runs_near(corridor, time)
        return len(runs) > 0 and self.draft.take_convoy(runs[self.rng.below(len(runs))])

    def take_stay_near(self, stop: Stop, time: int, reach: int) -> bool:
        """One of the trains that are on the stop within `reach` seconds of `time`."""
        stays = self.schedule.track(stop).during(time - reach, time + reach)
        if not stays:
            return False
        stay = stays[self.rng.below(len(stays))]
        return stay.unit is not None and self.draft.take_with_mates(self.schedule.route_of(stay.unit))

    def push_gates_aside(self, corridor: Corridor, time: int) -> None:
        """Send the runs near a crossing to their lowest or highest free gates, which opens a channel between them."""
        lean = 2 * self.rng.below(2) - 1
        mixed = self.rng.chance(0.5)
        for run in self.schedule.headways.runs_near(corridor, time):
            if self.draft.owns_convoy(run):
                self.schedule.regate(run, 2 * self.rng.below(2) - 1 if mixed else lean)
