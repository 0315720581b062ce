"""Put a changed train back on its old itinerary, together with the changed trains that keep it from there."""

from gare.replanning.old_plan.change_cost import ChangeCost
from gare.solver.data.itinerary import Itinerary, Stay
from gare.solver.data.traffic import Unit
from gare.solver.schedule.records import Recorder
from gare.solver.search.draft import Draft
from gare.solver.search.ruins.ruin import Ruin
from gare.solver.settings import RuinSettings

DRAWS = 10
MOST_TRAINS = 12  # whose old itineraries are cleared


class Revert(Ruin):
    """Those of the others whose old itineraries do not fit go back to their new ones, or are routed again."""

    def __init__(self, draft: Draft, settings: RuinSettings, weight: float, changes: ChangeCost) -> None:
        Ruin.__init__(self, draft, settings, weight)
        self.changes = changes
        self.recorder = Recorder(self.schedule)
        self.units: list[Unit] = []
        self.thoroughness = 0.0  # the chance of taking out a train that is only near an old itinerary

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
            itinerary = self.ledger.itinerary_of(call)
            index = call.index if itinerary is None else itinerary.unit.index
            if index < len(self.changes.trains) and self.changes.is_changed[index]:
                train = self.changes.trains[index]
                return train.unit
        return None

    def _include(self, unit: Unit) -> None:
        if unit not in self.units:
            self.units.append(unit)
            self.draft.take(self.ledger.itinerary_of(unit))

    def _clear_for(self, unit: Unit) -> None:
        train = self.changes.train(unit)
        old = train.itinerary
        if old is None:
            return
        holder = None if old.departure is None else self.ledger.itinerary_of(old.departure)
        if holder is not None:
            self._include(holder.unit)
        for mate in train.mates:
            if self.changes.is_changed[mate.index]:
                self._include(mate)
        self._clear_moves(old, train.is_kept)
        for stay in old.stays:
            if stay.exit >= self.schedule.start.time:
                self._include_some(self.ledger.track(stay.stop).during(stay.enter, stay.exit), train.is_kept)

    def _clear_moves(self, old: Itinerary, of_any: bool) -> None:
        for index in range(len(old.stays) + 1):
            move = old.move(index)
            if move is not None and move.time >= self.schedule.start.time:
                for other in self.ledger.conflicts.near(move.corridor, move.time):
                    if other is not None:
                        self._include_some(other.riders()[:], of_any)

    def _include_some(self, stays: list[Stay], of_any: bool) -> None:
        """Unless it is for a kept train, only changed ones are worth moving."""
        for stay in stays:
            if stay.unit is not None and (of_any or self.changes.is_changed[stay.unit.index]):
                if len(self.units) < 2 * MOST_TRAINS and self.rng.chance(self.thoroughness):
                    self._include(stay.unit)

    def _restore(self, unit: Unit) -> bool:
        record = self.changes.train(unit).record
        return record is not None and self.schedule.admit(self.recorder.decode(unit, record))
