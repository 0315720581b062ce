"""Have a joint arrival serve a joint departure whole, which takes no disjunction and no junction."""

from gare.solver.data.constants import IMPOSSIBLE
from gare.solver.data.traffic import Call, DepartureCall, Unit
from gare.solver.search.ruins.rematch import Rematch

DRAWS = 5


class PairJoints(Rematch):
    """The trains that served the departure take over the departures that the arrival served."""

    def apply(self) -> bool:
        for _ in range(DRAWS):
            call = self.draft.any_call()
            if call.mates:
                other = self._best_joint(call)
                if other is None:
                    return False
                return self._pair_off(call, other) if call.sign > 0 else self._pair_off(other, call)
        return False

    def _best_joint(self, call: Call) -> Call | None:
        best, least = None, self.threshold()
        for distance in range(self.settings.reach):
            other = self.partner_at(call, distance)
            if other is not None and len(other.mates) == len(call.mates) and other.position == call.position:
                change = self._change(call, other) if call.sign > 0 else self._change(other, call)
                change += self.draft.guide.noise * (self.rng.uniform() - 0.5)
                if change < least:
                    best, least = other, change
        return best

    def _change(self, arrival: Call, leaving: Call) -> float:
        estimates = self.estimates
        change, changed = 0.0, False
        for index in range(len(arrival.joint)):
            unit: Unit = arrival.joint[index]  # type: ignore[assignment]
            departure: DepartureCall = leaving.joint[index]  # type: ignore[assignment]
            ours, theirs = self.ledger.itinerary_of(unit), self.ledger.itinerary_of(departure)
            if ours is None or theirs is None:
                change = IMPOSSIBLE
                break
            if ours is not theirs:
                change -= estimates.current(ours) + estimates.current(theirs)
                estimates.in_convoy, estimates.freed_slots = True, (ours.services != 0) + (theirs.services != 0)
                change += estimates.estimate(unit, departure) + estimates.estimate(theirs.unit, ours.departure)
                estimates.in_convoy, estimates.freed_slots, changed = False, 0, True
            if change >= IMPOSSIBLE / 2:
                break
        return change if changed else IMPOSSIBLE

    def _pair_off(self, arrival: Call, leaving: Call) -> bool:
        for call in arrival.joint:
            self.take_for_pairs(self.ledger.itinerary_of(call))
        for call in leaving.joint:
            self.take_for_pairs(self.ledger.itinerary_of(call))
        for index in range(len(arrival.joint)):
            if not self.plan(arrival.joint[index], leaving.joint[index]):  # type: ignore[arg-type]
                return False
        self.draft.keeps_pairs = False  # those left over look for partners
        return True
