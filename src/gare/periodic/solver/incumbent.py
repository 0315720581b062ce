"""The best schedule of a run, which the run shows and saves."""

from gare.io.times import format_duration
from gare.periodic.model import PeriodicProblem
from gare.periodic.solver.schedule import SeriesTimes
from gare.runtime.run import Run


class BestTimetable:
    def __init__(self, problem: PeriodicProblem, run: Run[SeriesTimes]) -> None:
        self.run = run
        self.schedule: SeriesTimes | None = None
        self._existing = problem.existing.total_journey

    def offer(self, schedule: SeriesTimes) -> None:
        """A schedule of the whole request, from any thread."""
        if not self.schedule or schedule.journey < self.schedule.journey:
            self.schedule = schedule
            self.run.keep(schedule)
            self.show(schedule)

    def show(self, schedule: SeriesTimes) -> None:
        total = self._existing + schedule.journey
        self.run.note(total, f"total journey time {format_duration(total)}")
