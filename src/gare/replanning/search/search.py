"""The search, set to work on a mended plan."""

from dataclasses import replace

from gare.replanning.old_plan.revision import Revision
from gare.replanning.search.focus import Focus
from gare.replanning.search.rescue import Rescue
from gare.replanning.search.revert import Revert
from gare.replanning.settings import RevisionSettings
from gare.runtime.budget import Effort
from gare.runtime.deadline import Deadline
from gare.solver.data.traffic import Call
from gare.solver.parallel.search import Search
from gare.solver.parallel.worker import Worker
from gare.solver.search.annealer import Annealer
from gare.solver.settings import Settings


def revising_annealer(
    revision: Revision, settings: Settings, tuning: RevisionSettings, rescues_only: bool = False
) -> Annealer:
    annealer, changes = Annealer(revision.schedule, settings), revision.changes
    annealer.repair.keep_half = tuning.keep_half
    if rescues_only:
        annealer.ruins.clear()
    annealer.ruins.append(Rescue(annealer.draft, settings.ruins, tuning.rescue, changes))
    if changes.price or changes.stranded:
        annealer.ruins.append(Revert(annealer.draft, settings.ruins, tuning.revert, changes))
    return annealer


class FocusedWorker(Worker):
    def __init__(self, revision: Revision, settings: Settings, tuning: RevisionSettings, is_local: bool) -> None:
        super().__init__(revising_annealer(revision, settings, tuning), settings)
        self.focus = Focus(revision, tuning)
        self.is_local = is_local
        self.calls = self.focus.future

    def _window(self, calls: list[Call], done: float) -> list[Call]:
        return self.focus.window() if self.is_local else super()._window(calls, done)


class Revising(Search):
    """It is cold and local, unless changes are free or most trains have had to change anyway."""

    def __init__(
        self, revision: Revision, settings: Settings, tuning: RevisionSettings, deadline: Deadline, effort: Effort
    ) -> None:
        schedule, price = revision.schedule, revision.changes.price
        self.revision = revision
        self.tuning = tuning
        self.is_local = price > 0 and not _is_rewritten(revision, tuning)
        if self.is_local:
            settings = tuning.cooled(settings, price, schedule.objective.uncovered.price)
            sweep = replace(settings.sweep, focus=0, batch=tuning.batch)  # `Focus` chooses the places
            settings = replace(settings, sweep=sweep)
        settings = replace(settings, assignment=replace(settings.assignment, effort=0))  # it knows nothing of the past
        super().__init__(schedule, settings, deadline, effort)
        self.cooling.leaves_time = False  # episodes would not see what a change costs
        if self.is_local:
            self._coolness = 0.0

    def _make_worker(self, settings: Settings) -> Worker:
        return FocusedWorker(self.revision, settings, self.tuning, self.is_local)

    def _may_gain_by_melting(self) -> bool:
        return not self.is_local and super()._may_gain_by_melting()


def _is_rewritten(revision: Revision, tuning: RevisionSettings) -> bool:
    """Whether most of the trains that are still to come, in either plan, differ."""
    schedule, changes = revision.schedule, revision.changes
    units = (each.unit for each in changes.trains if each.was_used or schedule.ledger.itinerary_of(each.unit))
    changed = [changes.is_changed[unit.index] for unit in units if unit.time >= schedule.start.time]
    return sum(changed) > tuning.rewritten * len(changed)
