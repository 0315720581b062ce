"""Making way for a call's sequence: its neighbours shift their gates, and those that cannot are taken out."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.occupancy.route import Run

if TYPE_CHECKING:
    from gare.solver.search.draft import Draft
    from gare.solver.station.network import Step, Stop
    from gare.solver.traffic import Call

PREFERRED = 0.8  # the chance of aiming at a preferred platform
ANY_HAND = 0.25  # the chance that a neighbour does not simply move away


class Shove:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.schedule = draft.schedule
        self.headways = draft.schedule.headways
        self.rng = draft.rng
        self.neighbours: list[Run] = []
        self.stuck: list[Run] = []

    def make_way(self, call: Call, most: int, tries: int) -> Stop | None:
        """Open the sequence to some platform, which it returns, by taking out at most `most` convoys."""
        if not call.approaches:
            return None
        corridor = call.approaches[self.rng.below(len(call.approaches))]
        platforms = corridor.target
        trial = (
            Run(corridor, call.time - corridor.duration, 0, 0)
            if call.sign > 0
            else Run(corridor.reverse, call.time, 0, 0)
        )
        self._find_neighbours(trial)
        for _ in range(tries):
            mark = self.schedule.mark()
            for run in self.neighbours:
                self.schedule.lift(run)
            members = self.headways.reach(corridor, call.sign * call.time - corridor.duration, call.sign, 1)
            if not members:
                self._put_back(mark)
                return None
            preferred: int = call.preferred[platforms.index]
            if members & preferred and self.rng.chance(PREFERRED):
                members &= preferred
            stop = platforms.stops[self.headways.pick(members, 0)]
            trial.origin = trial.target = stop.bit  # the boundary's end takes no notice
            self._settle_around(trial)
            if len(self.stuck) <= most:
                for run in self.stuck:
                    self.draft.take_convoy(run)
                return stop
            self.schedule.undo(mark)
        return None

    def _put_back(self, mark: int) -> None:
        for run in self.neighbours:
            self.headways.book(run)
        self.schedule.undo(mark)

    def _find_neighbours(self, trial: Run) -> None:
        """The runs, of this worker's, that are near enough to conflict with the trial."""
        self.neighbours.clear()
        for run in self.headways.runs_near(trial.corridor, trial.time):
            if self.draft.owns_convoy(run):
                self.neighbours.append(run)

    def _settle_around(self, trial: Run) -> None:
        """Book the lifted runs again, in any order, each as far from the trial as it can go.

        One that finds no gates is booked by its old ones, against the rules, and listed to be taken out.
        """
        self.stuck.clear()
        self.headways.draw_gates(trial, self.rng.below(3) - 1)
        self.headways.book(trial)
        count = len(self.neighbours)
        first = self.rng.below(count)
        for offset in range(count):
            run = self.neighbours[(first + offset) % count]
            if self.headways.draw_gates(run, self._hand(run, trial)):
                self.headways.book(run)
            else:
                self.stuck.append(run)
        for run in self.stuck:
            self.headways.book(run)
        self.headways.release(trial)

    def _hand(self, run: Run, trial: Run) -> int:
        """Towards the trial (it leaves room for the others beyond) or, more often, away from it."""
        if self.rng.chance(ANY_HAND):
            return 2 * self.rng.below(2) - 1
        for index, step in enumerate(run.corridor.steps):
            for trial_index, other in enumerate(trial.corridor.steps):
                if step.group == other.group:
                    return 1 if _middle(run, index, step) > _middle(trial, trial_index, other) else -1
        return 0


def _middle(run: Run, index: int, step: Step) -> int:
    """Twice the mean place of a run's gates on one track group."""
    near: int = step.near.places[run.links[index]]
    far: int = step.far.places[run.links[index + 1]]
    return near + far
