"""The best schedule of a run, which the run shows and saves."""

from gare.io.times import format_duration
from gare.periodic.model import PeriodicProblem
from gare.periodic.solver.schedule import Pattern
from gare.runtime.run import Run


class BestTimetable:
    def __init__(self, problem: PeriodicProblem, run: Run[Pattern]) -> None:
        self.run = run
        self.schedule: Pattern | None = None
        self._existing = problem.existing.total_journey

    def offer(self, schedule: Pattern) -> None:
        """A schedule of the whole request, from any thread."""
        if not self.schedule or schedule.journey < self.schedule.journey:
            self.schedule = schedule
            self.run.keep(schedule)
            self.show(schedule)

    def show(self, schedule: Pattern) -> None:
        total = self._existing + schedule.journey
        self.run.note(total, f"total journey time {format_duration(total)}")
