"""A plan that the solver has had, kept while the solver goes on."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from gare.model import Plan
from gare.runtime.rng import Rng
from gare.solver.export import to_plan
from gare.solver.occupancy.records import Record, Recorder
from gare.solver.occupancy.schedule import Schedule
from gare.solver.problem import Problem


@dataclass(frozen=True, slots=True)
class Snapshot:
    problem: Problem
    records: tuple[Record | None, ...]  # by unit
    cost: float
    trains: int
    departures: int

    @classmethod
    def of(cls, schedule: Schedule, records: Sequence[Record | None] | None = None) -> Self:
        """`records` are the schedule's, if the caller keeps them."""
        if records is None:
            recorder = Recorder(schedule)
            recorder.changes()
            records = recorder.records
        return cls(schedule.problem, tuple(records), schedule.cost(), schedule.tally.trains, schedule.tally.departures)

    def schedule(self) -> Schedule:
        schedule = Schedule(self.problem, Rng(0))
        Recorder(schedule).copy(dict(enumerate(self.records)))
        return schedule

    def plan(self) -> Plan:
        return to_plan(self.schedule())
