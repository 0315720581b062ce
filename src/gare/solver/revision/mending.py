"""The first revised plan: what still fits is booked, and the rest is routed again."""

from collections.abc import Iterable

from gare.runtime.deadline import Deadline
from gare.solver.occupancy.records import Changes, Recorder
from gare.solver.occupancy.schedule import Schedule
from gare.solver.revision.focus import Focus
from gare.solver.revision.precedent import Precedent
from gare.solver.revision.search import revising_annealer
from gare.solver.revision.settings import RevisionSettings
from gare.solver.settings import Settings


class Mending:
    """Bound trains come first in everything: the others may be left out."""

    def __init__(self, schedule: Schedule, settings: Settings, tuning: RevisionSettings) -> None:
        assert schedule.revision is not None
        self.schedule = schedule
        self.revision = schedule.revision
        self.tuning = tuning
        self.batch = settings.sweep.batch
        self.recorder = Recorder(schedule)
        self.annealer = revising_annealer(schedule, settings, tuning)
        self.annealer.guide.cool(1.0)
        readable = [precedent for precedent in self.revision.precedents if precedent.record]
        self.bound = [precedent for precedent in readable if precedent.is_bound]
        self.free = [precedent for precedent in readable if not precedent.is_bound]

    def adopt(self) -> None:
        self.recorder.book(self._missing(self.bound))
        self.recorder.book(self._missing(self.free))
        self.recorder.book(self._missing(self.bound))  # a kept train may need the unit that a free one sends back
        self.schedule.commit()

    def mend(self, deadline: Deadline) -> None:
        self._route_again(self.bound)
        focus = Focus(self.schedule, self.tuning)
        for steps in range(0, self.tuning.most_rescues, self.batch):
            if not self.revision.stranded or (steps >= self.tuning.sure_rescues and deadline.expired()):
                break
            self.annealer.run(focus.window(), self.batch)
        self._route_again(self.free)

    def _missing(self, precedents: Iterable[Precedent]) -> Changes:
        return {each.unit.index: each.record for each in precedents if self.schedule.route_of(each.unit) is None}

    def _route_again(self, precedents: list[Precedent]) -> None:
        """Each to the departure that it had, along as much of its old route as is open."""
        for _ in range(self.tuning.attempts):
            for precedent in precedents:
                if self.schedule.route_of(precedent.unit) is None:
                    self.annealer.try_changes(self.recorder, {precedent.unit.index: precedent.record}, 0.0)
