"""The best plan of a run that the checker has accepted, and the time that must be kept back to check the next."""

import math
import time
import warnings

from gare.checker import check
from gare.errors import Fault, InputError
from gare.model import Instance, Plan
from gare.runtime.deadline import Deadline
from gare.runtime.run import PAUSE, SAVE_EVERY, Run
from gare.solver.export import to_plan
from gare.solver.occupancy.schedule import Schedule

SECONDS_A_TRAIN = 0.00035  # to check and save a plan, until that has been measured
SAFETY = 1.6  # on that estimate


class Incumbent:
    """No plan but this one is ever saved or returned. It begins as the start plan, or as the empty one."""

    def __init__(self, instance: Instance, run: Run[Plan], start: Plan | None, start_file: str | None) -> None:
        self.instance = instance
        self.run = run
        self.plan = start or Plan({})
        began = time.monotonic()
        self.verdict = check(instance, self.plan)
        if not self.verdict.feasible:
            first = self.verdict.violations[0]
            line = f", line {first.line}" if first.line else ""
            cause = f"the start plan is infeasible (rule {first.rule}{line}: {first.message})"
            raise InputError(Fault(cause, start_file))
        self.overhead = 0.05 if start else 0.05 + time.monotonic() - began  # of a check, whatever the plan
        self.seconds_a_train = SECONDS_A_TRAIN
        self.history: list[tuple[float, float]] = []
        self._objective, self._departures = float(self.verdict.objective), self.verdict.departures
        self._next_save = 0.0

    def note(self, schedule: Schedule) -> None:
        """Add to the history of the best objective, checked or not."""
        if schedule.cost() < self._objective:
            self._objective, self._departures = schedule.cost(), schedule.tally.departures
        self.history.append((self.run.elapsed(), self._objective))
        self.run.note(self._objective, f"{self._departures:,} of {len(self.instance.departures):,} departures")

    def seconds_for(self, trains: int) -> float:
        """To check and save a plan, on the safe side."""
        return SAFETY * (self.overhead + self.seconds_a_train * trains)

    def is_due(self, schedule: Schedule) -> bool:
        """Whether to save in mid-run: now and then, but not when the finish is near."""
        has_time = self.run.remaining() > 3 * self.seconds_for(schedule.tally.trains)
        return has_time and self.run.elapsed() >= self._next_save

    def save(self, schedule: Schedule) -> None:
        """Offer a plan in mid-run, have the best one saved, and learn how long that takes."""
        began = time.monotonic()
        checked = self._offer(schedule)
        self.run.keep(self.plan)
        seconds = time.monotonic() - began
        if checked:
            self.seconds_a_train = seconds / max(1, schedule.tally.trains)
        # With nobody to save for, one check is enough to learn how long the last will take.
        self._next_save = self.run.elapsed() + max(PAUSE, SAVE_EVERY * seconds) if self.run.save else math.inf

    def finish(self, schedule: Schedule) -> None:
        self.note(schedule)
        self._offer(schedule)

    def _offer(self, schedule: Schedule) -> bool:
        """Take the plan unless it is dearer, and tell whether that took a check.

        A tie goes to the newer, so timing cannot decide the result.
        """
        if sum(schedule.tally.exact_costs(self.instance.parameters).values()) > self.verdict.objective:
            return False
        plan = to_plan(schedule)
        verdict = check(self.instance, plan)
        if not verdict.feasible:
            warnings.warn(f"the checker refused the solver's plan: {verdict.violations[0].message}", stacklevel=1)
        elif verdict.objective <= self.verdict.objective:
            self.plan, self.verdict = plan, verdict
        return True


class SolverTime(Deadline):
    """What is left of the run's deadline once there is time to check and save the plan as it stands."""

    def __init__(self, incumbent: Incumbent, schedule: Schedule) -> None:
        super().__init__(incumbent.run.seconds, incumbent.run.start)
        self.incumbent = incumbent
        self.tally = schedule.tally

    def remaining(self) -> float:
        return max(0.0, self.incumbent.run.remaining() - self.incumbent.seconds_for(self.tally.trains))
