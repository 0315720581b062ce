"""The best plan of a run that the checker has accepted, and the time that must be kept back to check the next."""

import gc
import time
import warnings
from collections import deque
from functools import partial
from typing import Any, NamedTuple

from gare.checker import Verdict, check, check_with
from gare.errors import Fault, InputError
from gare.model import Event, Instance, Plan
from gare.runtime.cores import available_cores
from gare.runtime.deadline import Deadline
from gare.runtime.forks import Fork, ready, shared_map
from gare.runtime.run import Run
from gare.solver.options import Options
from gare.solver.result import Result
from gare.solver.schedule.schedule import Schedule
from gare.solver.schedule.snapshot import Snapshot

SECONDS_A_TRAIN = 0.00035  # to check and save a plan, until that has been measured
SAFETY = 1.5  # on that estimate
OLDEST_SAVE = 3.0  # seconds since the plan in the file was the best one
MOST_CHECKING = 0.3  # of the time; an instance that would need more has older saves
SHARED = 0.8  # of that time, if more than one core checks the rules
MOST_CORES = 4  # that do
HISTORY_EVERY = 0.25  # seconds
TIMINGS = 3  # the latest, of which the longest is believed
ROUNDING = 1e-9  # of the solver's cost, relative


class Checked(NamedTuple):
    plan: Plan
    verdict: Verdict
    seconds: float  # that it took
    surcharge: float = 0.0  # what a caller adds to its objective

    def __reduce__(self) -> tuple[object, ...]:
        """For the way back from a fork. By columns, a plan is pickled several times as fast as event by event."""
        columns = {train: tuple(zip(*events, strict=True)) for train, events in self.plan.schedules.items()}
        return _from_columns, (columns, *self[1:])


def _from_columns(columns: dict[str, tuple[Any, ...]], *rest: Any) -> Checked:
    return Checked(Plan({train: tuple(map(Event, *each)) for train, each in columns.items()}), *rest)


class Incumbent:
    """No plan but this one is ever saved or returned.

    It begins as the start plan, or as the empty one if there is none or a strict run's is not strict.
    """

    def __init__(self, instance: Instance, run: Run[Plan], options: Options) -> None:
        self.instance = instance
        self.run = run
        self.strict = options.strict
        began = time.monotonic()
        self.plan, self.verdict = Plan({}), check(instance, Plan({}))
        self.overhead = 0.02 + time.monotonic() - began  # of a check, whatever the plan
        if options.start is not None:
            self._start_from(options.start, options.start_file)
        self.seconds_a_train = SECONDS_A_TRAIN
        self.cores = 1  # for the last check
        self.history: list[tuple[float, float]] = []
        self._objective, self._departures = float(self.verdict.objective), self.verdict.departures
        self._next_note = 0.0
        self._timings: deque[float] = deque(maxlen=TIMINGS)  # seconds a train
        self._checking: Fork | None = None
        self._checked: Snapshot | None = None  # the last one whose check was begun
        self._best_at = self._began_at = 0.0  # when that was last known to be the best, and when its check began
        self._delay = 0.0  # from then until it was saved

    def _start_from(self, plan: Plan, file: str | None) -> None:
        verdict = check(self.instance, plan)
        if not verdict.feasible:
            first = verdict.violations[0]
            line = f", line {first.line}" if first.line else ""
            raise InputError(Fault(f"the start plan is infeasible (rule {first.rule}{line}: {first.message})", file))
        if self.strict and any(verdict.doubts.values()):
            cause = "the start plan is not strict, so it is mended first, which may cost; --no-strict takes it as it is"
            warnings.warn(str(Fault(cause, file)), stacklevel=1)
        else:
            self.plan, self.verdict = plan, verdict

    def inherit_cores(self, workers: int) -> None:
        """The last check is to have the cores of these workers, who will have ended by then."""
        self.cores = min(workers, available_cores(), MOST_CORES)

    def seconds_for(self, trains: int) -> float:
        """To check and save the last plan, on the safe side."""
        return SAFETY * (self.overhead + self.seconds_a_train * trains * (SHARED if self.cores > 1 else 1))

    def follow(self, best: Snapshot, may_fork: bool) -> None:
        """Called all the time in mid-run. Now and then the best plan is checked, by a fork if it may be, and saved."""
        now = self.run.elapsed()
        if now >= self._next_note:
            self._note(best)
        if best is self._checked:
            self._best_at = now
        if self._checking is not None:
            if ready([self._checking], 0):
                checked = self._checking.receive()
                self.close()
                self._save(checked or self._check(best))
        elif best is not self._checked and self._check_is_due(best, now):
            self._checked, self._best_at, self._began_at = best, now, now
            if may_fork:
                self._checking = Fork.start(lambda connection: connection.send(self._check(best)))
            if self._checking is None:
                self._save(self._check(best))
                gc.collect(0)  # the schedule that the snapshot was put into is a web of cycles

    def _check_is_due(self, best: Snapshot, now: float) -> bool:
        """As late as keeps the file fresh. With nobody to save for, one is enough to learn how long the last takes."""
        left, last = self.run.remaining(), self.seconds_for(best.trains)
        if self._checked is None:
            return left > 3 * last
        age, delay = now - self._best_at, SAFETY * self._delay + HISTORY_EVERY
        if not self.run.save or now < self._began_at + self._delay / MOST_CHECKING or left < last + self._delay:
            return False
        return age + left > OLDEST_SAVE and (age + delay > OLDEST_SAVE or left < last + delay)

    def finish(self, best: Snapshot) -> None:
        self.close()
        self._note(best)
        if best.cost <= self.verdict.objective * (1 + ROUNDING):
            plan = best.plan()
            verdict = check_with(partial(shared_map, processes=self.cores), self.instance, plan, self.strict)
            self._offer(Checked(plan, verdict, 0.0))

    def result(self, steps: int) -> Result:
        return Result(self.plan, self.verdict, tuple(self.history), steps)

    def close(self) -> None:
        if self._checking is not None:
            self._checking.close()
            self._checking = None

    def _note(self, best: Snapshot) -> None:
        """Add to the history of the best objective, checked or not."""
        if best.cost < self._objective:
            self._objective, self._departures = best.cost, best.departures
        self._record()

    def _record(self) -> None:
        self.history.append((self.run.elapsed(), self._objective))
        self._next_note = self.run.elapsed() + HISTORY_EVERY
        self.run.note(self._objective, f"{self._departures:,} of {len(self.instance.departures):,} departures")

    def _check(self, snapshot: Snapshot) -> Checked:
        began, used = time.monotonic(), time.process_time()
        plan = snapshot.plan()
        verdict = check(self.instance, plan, strict=self.strict)
        # Beside the workers it may have had two thirds of a core. The last check will have all of one.
        return Checked(plan, verdict, max(time.process_time() - used, (time.monotonic() - began) * 2 / 3))

    def _save(self, checked: Checked) -> None:
        """Have the best plan saved, and learn how long all that takes."""
        began = time.monotonic()
        self._offer(checked)
        self.run.keep(self.plan)
        seconds = checked.seconds + time.monotonic() - began
        self._timings.append(seconds / max(1, checked.verdict.trains))
        self.seconds_a_train = max(self._timings)
        self._delay = self.run.elapsed() - self._began_at

    def _offer(self, checked: Checked) -> None:
        """Take the plan unless it is dearer. A tie goes to the newer, so timing cannot decide the result."""
        plan, verdict, *_ = checked
        if not verdict.feasible:
            warnings.warn(f"the checker refused the solver's plan: {verdict.violations[0].message}", stacklevel=1)
        elif verdict.objective <= self.verdict.objective:
            self.plan, self.verdict = plan, verdict


class SolverTime(Deadline):
    """What is left of the run's deadline once there is time to check and save the plan as it stands."""

    def __init__(self, incumbent: Incumbent, schedule: Schedule) -> None:
        super().__init__(incumbent.run.seconds, incumbent.run.start)
        self.incumbent = incumbent
        self.ledger = schedule.ledger

    def remaining(self) -> float:
        return max(0.0, self.incumbent.run.remaining() - self.incumbent.seconds_for(self.ledger.trains))
