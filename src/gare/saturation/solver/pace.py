"""The clock that a search plans by: the real one or, with `iterations`, one that counts work."""

from gare.runtime.budget import Budget
from gare.runtime.deadline import Deadline, Stage, WorkClock
from gare.saturation.solver.settings import SETTINGS


class Pace:
    """Stages in this process run on `clock`. A task for a worker is allotted its seconds in advance."""

    def __init__(self, deadline: Deadline, iterations: int | None) -> None:
        self.budget = Budget(deadline, iterations)
        self.clock = deadline if iterations is None else WorkClock(deadline, iterations / SETTINGS.steps_a_second)
        self.seconds = self.budget.seconds if iterations is None else self.clock.seconds

    def allot(self, seconds: float) -> float:
        seconds = min(seconds, self.clock.remaining())
        self.clock.spend(seconds + 1 / SETTINGS.steps_a_second)
        return seconds

    def task_clock(self, deadline: Deadline, seconds: float) -> Deadline:
        return WorkClock(deadline, seconds) if self.budget.repeatable else Stage(deadline, seconds=seconds)

    def has_time_for_ortools(self) -> bool:
        return self.budget.repeatable or self.clock.remaining() > SETTINGS.least_seconds_for_ortools
