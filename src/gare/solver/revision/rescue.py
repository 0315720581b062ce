"""Route a stranded train before all others, with some of those out that may be in its way."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.constants import FAR
from gare.solver.occupancy.records import Recorder
from gare.solver.search.ruins.ruin import Ruin

if TYPE_CHECKING:
    from gare.solver.revision.precedent import Precedent
    from gare.solver.revision.revision import Revision
    from gare.solver.search.draft import Draft
    from gare.solver.settings import RuinSettings
    from gare.solver.station.network import Stop

MOST_CLEARINGS = 8
MOST_ON_A_STOP = 12  # trains taken off it
SOON = 900  # seconds


class Rescue(Ruin):
    """What is in the way is not known, so it clears stops and corridors at random, mostly few."""

    def __init__(self, draft: Draft, settings: RuinSettings, weight: float, revision: Revision) -> None:
        Ruin.__init__(self, draft, settings, weight)
        self.revision = revision
        self.recorder = Recorder(self.schedule)

    def weight_at(self, progress: float) -> float:
        return self.weight if self.revision.stranded else 0.0

    def apply(self) -> bool:
        draft, precedent = self.draft, self._pick()
        if precedent is None or precedent.record is None:
            return False
        unit = precedent.unit
        old = self.recorder.decode(unit, precedent.record)
        draft.note(old)  # first, so that the router follows it and not the route that the train has
        draft.take(self.schedule.route_of(unit))
        if self.rng.chance(self.settings.with_mates):
            for mate in precedent.mates:
                draft.take(self.schedule.route_of(mate))
        for _ in range(self.rng.below(1 + self.rng.below(MOST_CLEARINGS + 1))):
            self._clear(precedent)
        draft.keeps_pairs, draft.restores = True, self.rng.chance(self.settings.restore)
        if self.rng.chance(0.5):
            draft.plan(unit, old.departure, True)
        else:
            draft.seed, draft.steal = unit, self.rng.chance(self.settings.steal)
        return True

    def _pick(self) -> Precedent | None:
        """A kept train cannot be routed. What strands it may be a mate that it has lost."""
        units = self.revision.units(self.revision.is_stranded)
        if not units:
            return None
        precedent = self.revision.precedent(units[self.rng.below(len(units))])
        if precedent.is_fixed and precedent.mates:
            precedent = self.revision.precedent(precedent.mates[self.rng.below(len(precedent.mates))])
        return None if precedent.is_fixed else precedent

    def _clear(self, precedent: Precedent) -> None:
        """The stop that it stands on or one of its old route, a corridor from there, or a stop that it could go to."""
        old, stay = precedent.route, precedent.current
        assert old is not None
        if stay is None or self.rng.chance(0.3):
            first = max(0, precedent.index)
            stay = old.stays[first + self.rng.below(len(old.stays) - first)]
        time = max(stay.enter, precedent.ready)
        parkings = self.schedule.condition(precedent.unit).stock.parkings(stay.stop.group, None)
        draw = self.rng.below(3)
        if draw == 0 or not parkings:
            self._clear_stop(stay.stop, time)
            return
        parking = parkings[self.rng.below(1 + self.rng.below(len(parkings)))]
        if draw == 1:
            self._clear_stop(parking.group.stops[self.rng.below(len(parking.group.stops))], time)
            return
        way = parking.ways_in[self.rng.below(len(parking.ways_in))]
        time += self.rng.below(1 + self.rng.below(SOON))
        for corridor in way.corridors:
            for _ in range(1 + self.rng.below(self.settings.size)):
                self.take_run_near(corridor, time)
            time += corridor.duration + self.schedule.rules.min_stay

    def _clear_stop(self, stop: Stop, time: int) -> None:
        left = 1 + self.rng.below(MOST_ON_A_STOP)
        stays = self.schedule.track(stop).during(time, time + SOON if self.rng.chance(0.5) else FAR)
        while stays and left:
            stay = stays.pop(self.rng.below(1 + self.rng.below(len(stays))))
            if stay.unit is not None:
                left -= self.draft.take(self.schedule.route_of(stay.unit))
