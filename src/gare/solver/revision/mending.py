"""The first revised plan: what still fits is booked, and the rest is routed again."""

from collections.abc import Iterable

from gare.runtime.deadline import Deadline
from gare.solver.occupancy.records import Changes, Recorder
from gare.solver.occupancy.schedule import Schedule
from gare.solver.revision.focus import Focus
from gare.solver.revision.precedent import Precedent
from gare.solver.revision.search import revising_annealer
from gare.solver.revision.settings import RevisionSettings
from gare.solver.search.annealer import Annealer
from gare.solver.settings import Settings
from gare.solver.traffic import Unit


class Mending:
    """Bound trains come first in everything: the others may be left out."""

    def __init__(self, schedule: Schedule, settings: Settings, tuning: RevisionSettings) -> None:
        assert schedule.revision is not None
        self.schedule = schedule
        self.revision = schedule.revision
        self.tuning = tuning
        self.settings = tuning.thorough(settings)
        self.recorder = Recorder(schedule)
        self.annealer = revising_annealer(schedule, self.settings, tuning)
        self.annealer.guide.cool(1.0)
        self.focus = Focus(schedule, tuning)
        self.stranded: list[Unit] = []
        readable = [precedent for precedent in self.revision.precedents if precedent.record]
        self.bound = [precedent for precedent in readable if precedent.is_bound]
        self.free = [precedent for precedent in readable if not precedent.is_bound]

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
        self.stranded = self.revision.units(self.revision.is_stranded)
        self._rescue(self.annealer)
        if self.stranded:
            self._rescue_on_a_clear_site(deadline)
        self._route_again(self.free)
        for call in (*self.schedule.problem.departures, *self.schedule.problem.units):
            if not deadline.expired():
                self.annealer.cover(call)
        return self.stranded if self.revision.stranded else []

    def _rescue(self, annealer: Annealer) -> None:
        """One round. Steps may strand one train for another, so the first that were as few are the ones to blame."""
        revision, batch = self.revision, self.tuning.batch
        for _ in range(0, self.tuning.round, batch):
            if self.stranded:
                annealer.run(self.focus.window(), batch)
            if revision.stranded < len(self.stranded):
                self.stranded = revision.units(revision.is_stranded)

    def _rescue_on_a_clear_site(self, deadline: Deadline) -> None:
        """A repair brings some of the trains yet to come back in, so each round clears the site again."""
        tuning = self.tuning
        rescuer = revising_annealer(self.schedule, self.settings, tuning, rescues_only=True)
        rescuer.guide.cool(1.0)
        for _ in range(0, tuning.rescues_a_call * len(self.schedule.problem.calls) + 2 * tuning.round, tuning.round):
            self._clear_the_future()
            self._rescue(rescuer)
            if not self.stranded or deadline.expired():
                break
        self._book_again()

    def _clear_the_future(self) -> None:
        """Take out the trains that are yet to come, but for those that a kept one runs with or has its unit from."""
        needed = [precedent.unit for precedent in self.bound if precedent.is_kept]
        for unit in needed:
            upstream = None if unit.source is None else self.schedule.route_of(unit.source)
            ties = [*self.revision.precedent(unit).mates, *([upstream.unit] if upstream else [])]
            needed += [other for other in ties if other not in needed]
        spared = {*needed, *(precedent.unit for precedent in self.bound)}
        self.recorder.book({route.unit.index: None for route in self.schedule.booked() if route.unit not in spared})
        self.schedule.commit()

    def _book_again(self) -> None:
        """One by one, since a train may send a kept one the wrong unit."""
        for index, record in self._missing(self.free).items():
            stranded = self.revision.stranded
            self.recorder.book({index: record})
            if self.revision.stranded > stranded:
                self.schedule.undo(0)
            self.schedule.commit()

    def _missing(self, precedents: Iterable[Precedent]) -> Changes:
        return {each.unit.index: each.record for each in precedents if self.schedule.route_of(each.unit) is None}

    def _route_again(self, precedents: list[Precedent]) -> None:
        """Each to the departure that it had, along as much of its old route as is open."""
        for _ in range(self.tuning.attempts):
            for precedent in precedents:
                if self.schedule.route_of(precedent.unit) is None:
                    self.annealer.try_changes(self.recorder, {precedent.unit.index: precedent.record}, 0.0)
