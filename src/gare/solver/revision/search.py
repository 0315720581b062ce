"""The search, set to work on a mended plan."""

from dataclasses import dataclass, replace

from gare.runtime.budget import Effort
from gare.runtime.deadline import Deadline
from gare.solver.occupancy.schedule import Schedule
from gare.solver.revision.focus import Focus
from gare.solver.revision.rescue import Rescue
from gare.solver.revision.revert import Revert
from gare.solver.revision.settings import RevisionSettings
from gare.solver.search.annealer import Annealer
from gare.solver.search.search import Search
from gare.solver.search.worker import Worker
from gare.solver.settings import Settings
from gare.solver.snapshot import Snapshot
from gare.solver.traffic import Call


def revising_annealer(
    schedule: Schedule, settings: Settings, tuning: RevisionSettings, rescues_only: bool = False
) -> Annealer:
    settings = replace(settings, repair=replace(settings.repair, keep_half=tuning.keep_half))
    annealer, revision = Annealer(schedule, settings), schedule.revision
    assert revision is not None
    if rescues_only:
        annealer.ruins.clear()
    annealer.ruins.append(Rescue(annealer.draft, settings.ruins, tuning.rescue, revision))
    if revision.price or revision.stranded:
        annealer.ruins.append(Revert(annealer.draft, settings.ruins, tuning.revert, revision))
    return annealer


@dataclass(frozen=True, slots=True)
class RevisedSnapshot(Snapshot):
    surcharge: float = 0.0  # the part of `cost` that is not the objective


class FocusedWorker(Worker):
    def __init__(self, schedule: Schedule, settings: Settings, tuning: RevisionSettings, is_local: bool) -> None:
        super().__init__(revising_annealer(schedule, settings, tuning), settings)
        self.focus = Focus(schedule, tuning)
        self.is_local = is_local
        self.calls = self.focus.future

    def _window(self, calls: list[Call], done: float) -> list[Call]:
        return self.focus.window() if self.is_local else super()._window(calls, done)


class Revising(Search):
    """It is cold and local, unless changes are free or most trains have had to change anyway."""

    def __init__(
        self, schedule: Schedule, settings: Settings, tuning: RevisionSettings, deadline: Deadline, effort: Effort
    ) -> None:
        revision = schedule.revision
        assert revision is not None
        self.tuning = tuning
        self.is_local = revision.price > 0 and not _is_rewritten(schedule, tuning)
        if self.is_local:
            settings = tuning.cooled(settings, revision.price, schedule.rules.uncovered_cost)
            sweep = replace(settings.sweep, focus=0, batch=tuning.batch)  # `Focus` chooses the places
            settings = replace(settings, sweep=sweep)
        settings = replace(settings, roster=replace(settings.roster, effort=0))  # it knows nothing of the past
        super().__init__(schedule, settings, deadline, effort)
        if self.is_local:
            self._coolness = 0.0

    def _make_worker(self, settings: Settings) -> Worker:
        return FocusedWorker(self.schedule, settings, self.tuning, self.is_local)

    def _snapshot(self) -> Snapshot:
        plain = super()._snapshot()
        fields = plain.problem, plain.records, plain.cost, plain.trains, plain.departures
        return RevisedSnapshot(*fields, self.schedule.tally.surcharge)


def _is_rewritten(schedule: Schedule, tuning: RevisionSettings) -> bool:
    """Whether most of the trains that are still to come, in either plan, differ."""
    revision = schedule.revision
    assert revision is not None
    units = (each.unit for each in revision.precedents if each.was_used or schedule.route_of(each.unit))
    changed = [revision.is_changed[unit.index] for unit in units if unit.time >= revision.now]
    return sum(changed) > tuning.rewritten * len(changed)
