"""Where a revision draws its ruins from: mostly round the trains that have changed, and the calls that they lost."""

from bisect import bisect_left
from collections.abc import Iterator

from gare.replanning.old_plan.revision import Revision
from gare.replanning.settings import RevisionSettings
from gare.solver.data.traffic import Call, Unit


class Focus:
    def __init__(self, revision: Revision, settings: RevisionSettings) -> None:
        self.schedule = schedule = revision.schedule
        self.ledger = schedule.ledger
        self.changes = revision.changes
        self.settings = settings
        timeline = schedule.problem.timeline
        self.future = [call for call in timeline if call.time >= schedule.start.time] or timeline
        self.times = [call.time for call in self.future]

    def window(self) -> list[Call]:
        """Calls for a batch of steps."""
        changes, rng = self.changes, self.schedule.rng
        units = changes.units(changes.is_stranded if changes.stranded else changes.is_changed)
        if not units or (not changes.stranded and rng.chance(self.settings.anywhere)):
            return self._around(self.times[rng.below(len(self.times))])
        unit = units[rng.below(len(units))]
        places = list(self._places(unit))
        call, time = places[rng.below(len(places))]
        return self._around(time) + [call] * self.settings.emphasis

    def _around(self, time: int) -> list[Call]:
        at = bisect_left(self.times, time)
        return self.future[max(0, at - self.settings.reach) : at + self.settings.reach]

    def _places(self, unit: Unit) -> Iterator[tuple[Call, int]]:
        """Its calls, old and new, each with an instant at which other trains matter to it."""
        now = self.schedule.start.time
        yield unit, max(now, unit.time)
        for itinerary in (self.changes.train(unit).itinerary, self.ledger.itinerary_of(unit)):
            if itinerary is not None and itinerary.departure is not None and itinerary.departure.time >= now:
                yield itinerary.departure, itinerary.departure.time
        if self.changes.is_stranded[unit.index] and unit.source is not None and unit.source.time >= now:
            yield unit.source, unit.source.time
