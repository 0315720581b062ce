"""The best plan of a run that the checker has accepted, and the time that must be kept back to check the next."""

import math
import time
import warnings
from collections.abc import Callable
from typing import NamedTuple

from gare.checker import check
from gare.errors import InputError
from gare.model import Instance, Plan
from gare.runtime.deadline import Deadline
from gare.solver.export import to_plan
from gare.solver.occupancy.schedule import Schedule

SECONDS_A_TRAIN = 0.00035  # to check and save a plan, until that has been measured
SAFETY = 1.6  # on that estimate
SAVE_EVERY = 12  # times as long as saving takes


class Progress(NamedTuple):
    seconds: float
    objective: float
    departures: int


class Incumbent:
    """No plan but this one is ever saved or returned. It begins as the start plan, or as the empty one."""

    def __init__(
        self, instance: Instance, start: Plan | None, deadline: Deadline, save: Callable[[Plan], None] | None
    ) -> None:
        self.instance = instance
        self.deadline = deadline
        self.save = save
        self.plan = start or Plan({})
        began = time.monotonic()
        self.verdict = check(instance, self.plan)
        if not self.verdict.feasible:
            first = self.verdict.violations[0]
            line = f", line {first.line}" if first.line else ""
            raise InputError(f"the start plan is infeasible (rule {first.rule}{line}: {first.message})")
        self.overhead = 0.05 if start else 0.05 + time.monotonic() - began  # of a check, whatever the plan
        self.seconds_a_train = SECONDS_A_TRAIN
        self.history: list[tuple[float, float]] = []
        self._progress = Progress(0.0, float(self.verdict.objective), self.verdict.departures)
        self._next_offer = 0.0

    def note(self, schedule: Schedule) -> Progress:
        """Add to the history of the best objective, checked or not."""
        if schedule.cost() < self._progress.objective:
            self._progress = Progress(0.0, schedule.cost(), schedule.tally.departures)
        self.history.append((self.deadline.elapsed(), self._progress.objective))
        return self._progress._replace(seconds=self.deadline.elapsed())

    def seconds_for(self, trains: int) -> float:
        """To check and save a plan, on the safe side."""
        return SAFETY * (self.overhead + self.seconds_a_train * trains)

    def is_due(self, schedule: Schedule) -> bool:
        """Whether to offer a plan in mid-run: now and then, but not when the last offer is near."""
        has_time = self.deadline.remaining() > 3 * self.seconds_for(schedule.tally.trains)
        return has_time and self.deadline.elapsed() >= self._next_offer

    def offer(self, schedule: Schedule) -> None:
        """Take the plan unless it is dearer, and save. A tie goes to the newer, so timing cannot decide the result."""
        began = time.monotonic()
        tried = sum(schedule.tally.exact_costs(self.instance.parameters).values()) <= self.verdict.objective
        if tried:
            plan = to_plan(schedule)
            verdict = check(self.instance, plan)
            if not verdict.feasible:
                warnings.warn(f"the checker refused the solver's plan: {verdict.violations[0].message}", stacklevel=1)
            elif verdict.objective <= self.verdict.objective:
                self.plan, self.verdict = plan, verdict
        if self.save:
            self.save(self.plan)
        seconds = time.monotonic() - began
        if tried:
            self.seconds_a_train = seconds / max(1, schedule.tally.trains)
        # With nobody to save for, one check is enough to learn how long the last will take.
        self._next_offer = self.deadline.elapsed() + max(1.0, SAVE_EVERY * seconds) if self.save else math.inf


class SolverTime(Deadline):
    """What is left of the run's deadline once there is time to check and save the plan as it stands."""

    def __init__(self, incumbent: Incumbent, schedule: Schedule) -> None:
        super().__init__(incumbent.deadline.seconds, incumbent.deadline.start)
        self.incumbent = incumbent
        self.tally = schedule.tally

    def remaining(self) -> float:
        return max(0.0, self.incumbent.deadline.remaining() - self.incumbent.seconds_for(self.tally.trains))
