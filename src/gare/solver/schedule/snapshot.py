"""A plan that the solver has had, kept while the solver goes on."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from gare.model import Plan
from gare.runtime.rng import Rng
from gare.solver.data.problem import Problem
from gare.solver.schedule.export import to_plan
from gare.solver.schedule.records import Record, Recorder
from gare.solver.schedule.schedule import Schedule


@dataclass(frozen=True, slots=True)
class Snapshot:
    problem: Problem
    records: tuple[Record | None, ...]  # by unit
    cost: float
    surcharge: float  # the part of `cost` that is not the objective
    trains: int
    departures: int

    @classmethod
    def of(cls, schedule: Schedule, records: Sequence[Record | None] | None = None) -> Self:
        """`records` are the schedule's, if the caller keeps them."""
        if records is None:
            recorder = Recorder(schedule)
            recorder.changes()
            records = recorder.records
        costs = schedule.cost(), schedule.objective.surcharge()
        return cls(schedule.problem, tuple(records), *costs, schedule.ledger.trains, schedule.ledger.departures)

    def schedule(self) -> Schedule:
        schedule = Schedule(self.problem, Rng(0))
        Recorder(schedule).copy(dict(enumerate(self.records)))
        return schedule

    def plan(self) -> Plan:
        return to_plan(self.schedule())
