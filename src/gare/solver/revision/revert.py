"""Put a changed train back on its old route, together with the changed trains that keep it from there."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.occupancy.records import Recorder
from gare.solver.search.ruins.ruin import Ruin

if TYPE_CHECKING:
    from gare.solver.occupancy.route import Route, Stay
    from gare.solver.revision.revision import Revision
    from gare.solver.search.draft import Draft
    from gare.solver.settings import RuinSettings
    from gare.solver.traffic import Unit

DRAWS = 10
MOST_TRAINS = 12  # whose old routes are cleared


class Revert(Ruin):
    """Those of the others whose old routes do not fit go back to their new ones, or are routed again."""

    def __init__(self, draft: Draft, settings: RuinSettings, weight: float, revision: Revision) -> None:
        Ruin.__init__(self, draft, settings, weight)
        self.revision = revision
        self.recorder = Recorder(self.schedule)
        self.units: list[Unit] = []
        self.thoroughness = 0.0  # the chance of taking out a train that is only near an old route

    def apply(self) -> bool:
        unit = self._pick()
        if unit is None:
            return False
        self.units, self.thoroughness = [], self.rng.uniform()
        self._include(unit)
        done, most = 0, 1 + self.rng.below(MOST_TRAINS)
        while done < min(most, len(self.units)):
            self._clear_for(self.units[done])
            done += 1
        self.draft.keeps_pairs = self.draft.restores = True
        restored = False
        for unit in self.units:
            restored |= self._restore(unit)
        return restored

    def _pick(self) -> Unit | None:
        for _ in range(DRAWS):
            call = self.draft.any_call()
            route = self.schedule.route_of(call)
            index = call.index if route is None else route.unit.index
            if index < len(self.revision.precedents) and self.revision.is_changed[index]:
                precedent = self.revision.precedents[index]
                return precedent.unit
        return None

    def _include(self, unit: Unit) -> None:
        if unit not in self.units:
            self.units.append(unit)
            self.draft.take(self.schedule.route_of(unit))

    def _clear_for(self, unit: Unit) -> None:
        precedent = self.revision.precedent(unit)
        old = precedent.route
        if old is None:
            return
        holder = None if old.departure is None else self.schedule.route_of(old.departure)
        if holder is not None:
            self._include(holder.unit)
        for mate in precedent.mates:
            if self.revision.is_changed[mate.index]:
                self._include(mate)
        self._clear_runs(old, precedent.is_kept)
        for stay in old.stays:
            if stay.exit >= self.revision.now:
                self._include_some(self.schedule.track(stay.stop).during(stay.enter, stay.exit), precedent.is_kept)

    def _clear_runs(self, old: Route, of_any: bool) -> None:
        headways = self.schedule.headways
        for index in range(len(old.stays) + 1):
            run = old.run(index)
            if run is not None and run.time >= self.revision.now:
                headways.find_near(run.corridor, run.time)
                for other in headways.near[: headways.near_count]:
                    self._include_some(other.riders()[:], of_any)

    def _include_some(self, stays: list[Stay], of_any: bool) -> None:
        """Unless it is for a kept train, only changed ones are worth moving."""
        for stay in stays:
            if stay.unit is not None and (of_any or self.revision.is_changed[stay.unit.index]):
                if len(self.units) < 2 * MOST_TRAINS and self.rng.chance(self.thoroughness):
                    self._include(stay.unit)

    def _restore(self, unit: Unit) -> bool:
        record = self.revision.precedent(unit).record
        return record is not None and self.schedule.admit(self.recorder.decode(unit, record))
