"""The first revised plan: what still fits is booked, and the rest is routed again."""

from collections.abc import Iterable

from gare.replanning.old_plan.old_itinerary import OldItinerary
from gare.replanning.old_plan.revision import Revision
from gare.replanning.search.focus import Focus
from gare.replanning.search.search import revising_annealer
from gare.replanning.search.settings import RevisionSettings
from gare.runtime.deadline import Deadline
from gare.solver.data.traffic import Unit
from gare.solver.schedule.records import Changes, Recorder
from gare.solver.search.annealer import Annealer
from gare.solver.settings import Settings


class Mending:
    """Bound trains come first in everything: the others may be left out."""

    def __init__(self, revision: Revision, settings: Settings, tuning: RevisionSettings) -> None:
        self.revision = revision
        self.schedule = schedule = revision.schedule
        self.ledger = schedule.ledger
        self.changes = revision.changes
        self.tuning = tuning
        self.settings = tuning.thorough(settings)
        self.recorder = Recorder(schedule)
        self.annealer = revising_annealer(revision, self.settings, tuning)
        self.annealer.guide.cool(1.0)
        self.focus = Focus(revision, tuning)
        self.stranded: list[Unit] = []
        readable = [train for train in self.changes.trains if train.record]
        self.bound = [train for train in readable if train.is_bound]
        self.free = [train for train in readable if not train.is_bound]

    def adopt(self) -> None:
        """In time order, which follows the links. But no train may take the place of a later one that is kept."""
        self.recorder.book(self._missing(self.bound + self.free))
        if self._missing(each for each in self.bound if each.is_kept):
            self.schedule.undo(0)
            self.schedule.commit()
            self.recorder.book(self._missing(self.bound))
            self.recorder.book(self._missing(self.bound + self.free))
        self.schedule.commit()

    def mend(self, deadline: Deadline) -> list[Unit]:
        """Returns the trains that stay stranded."""
        self._route_again(self.bound)
        self.stranded = self.changes.units(self.changes.is_stranded)
        self._rescue(self.annealer)
        if self.stranded:
            self._rescue_on_a_clear_site(deadline)
        self._route_again(self.free)
        for call in (*self.schedule.problem.departures, *self.schedule.problem.units):
            if not deadline.expired():
                self.annealer.cover(call)
        return self.stranded if self.changes.stranded else []

    def _rescue(self, annealer: Annealer) -> None:
        """One round. Steps may strand one train for another, so the first that were as few are the ones to blame."""
        changes, batch = self.changes, self.tuning.batch
        for _ in range(0, self.tuning.round, batch):
            if self.stranded:
                annealer.run(self.focus.window(), batch)
            if changes.stranded < len(self.stranded):
                self.stranded = changes.units(changes.is_stranded)

    def _rescue_on_a_clear_site(self, deadline: Deadline) -> None:
        """A repair brings some of the trains yet to come back in, so each round clears the site again."""
        tuning = self.tuning
        rescuer = revising_annealer(self.revision, self.settings, tuning, rescues_only=True)
        rescuer.guide.cool(1.0)
        for _ in range(0, tuning.rescues_a_call * len(self.schedule.problem.calls) + 2 * tuning.round, tuning.round):
            self._clear_the_future()
            self._rescue(rescuer)
            if not self.stranded or deadline.expired():
                break
        self._book_again()

    def _clear_the_future(self) -> None:
        """Take out the trains that are yet to come, but for those that a kept one runs with or has its unit from."""
        needed = [train.unit for train in self.bound if train.is_kept]
        for unit in needed:
            upstream = None if unit.source is None else self.ledger.itinerary_of(unit.source)
            ties = [*self.changes.train(unit).mates, *([upstream.unit] if upstream else [])]
            needed += [other for other in ties if other not in needed]
        spared = {*needed, *(train.unit for train in self.bound)}
        self.recorder.book(
            {itinerary.unit.index: None for itinerary in self.ledger.booked() if itinerary.unit not in spared}
        )
        self.schedule.commit()

    def _book_again(self) -> None:
        """One by one, since a train may send a kept one the wrong unit."""
        for index, record in self._missing(self.free).items():
            stranded = self.changes.stranded
            self.recorder.book({index: record})
            if self.changes.stranded > stranded:
                self.schedule.undo(0)
            self.schedule.commit()

    def _missing(self, trains: Iterable[OldItinerary]) -> Changes:
        return {each.unit.index: each.record for each in trains if self.ledger.itinerary_of(each.unit) is None}

    def _route_again(self, trains: list[OldItinerary]) -> None:
        """Each to the departure that it had, along as much of its old itinerary as is open."""
        for _ in range(self.tuning.attempts):
            for train in trains:
                if self.ledger.itinerary_of(train.unit) is None:
                    self.annealer.try_changes(self.recorder, {train.unit.index: train.record}, 0.0)
