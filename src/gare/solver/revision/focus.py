"""Where a revision draws its ruins from: mostly round the trains that have changed, and the calls that they lost."""

from bisect import bisect_left
from collections.abc import Iterator

from gare.solver.occupancy.schedule import Schedule
from gare.solver.revision.settings import RevisionSettings
from gare.solver.traffic import Call, Unit


class Focus:
    def __init__(self, schedule: Schedule, settings: RevisionSettings) -> None:
        assert schedule.revision is not None
        self.schedule = schedule
        self.revision = revision = schedule.revision
        self.settings = settings
        timeline = schedule.problem.timeline
        self.future = [call for call in timeline if call.time >= revision.now] or timeline
        self.times = [call.time for call in self.future]

    def window(self) -> list[Call]:
        """Calls for a batch of steps."""
        revision, rng = self.revision, self.schedule.rng
        units = revision.units(revision.is_stranded if revision.stranded else revision.is_changed)
        if not units or (not revision.stranded and rng.chance(self.settings.anywhere)):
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
        now = self.revision.now
        yield unit, max(now, unit.time)
        for route in (self.revision.precedent(unit).route, self.schedule.route_of(unit)):
            if route is not None and route.departure is not None and route.departure.time >= now:
                yield route.departure, route.departure.time
        if self.revision.is_stranded[unit.index] and unit.source is not None and unit.source.time >= now:
            yield unit.source, unit.source.time
