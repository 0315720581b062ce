"""Give a train another platform or another hold, and let those in its way find theirs."""

from gare.solver.data.itinerary import Itinerary
from gare.solver.data.traffic import Call, DepartureCall, Unit
from gare.solver.search.draft import Draft
from gare.solver.search.ruins.ruin import Ruin
from gare.solver.settings import OperatingSettings, RuinSettings

DRAWS = 8


class Replatform(Ruin):
    """It mostly starts from a train that does not run as planned. Every other train keeps its partner if it can."""

    def __init__(self, draft: Draft, settings: RuinSettings, operating: OperatingSettings, planned: float) -> None:
        Ruin.__init__(self, draft, settings, operating.replatform + planned * operating.replatform_planned)
        self.forcings = operating.forcings

    def apply(self) -> bool:
        for _ in range(DRAWS):
            call = self.draft.any_call()
            itinerary = self.ledger.itinerary_of(call)
            if self.draft.hopeless[call.index]:
                continue
            if itinerary is None or (self._misses_its_reuse(call, itinerary) and self.rng.chance(0.5)):
                partner = self._draw_partner(call)
                return self._force(call, partner, False) if call.sign > 0 else self._force(partner, call, False)  # type: ignore[arg-type]
            is_paying = len(itinerary.stays) > 1 or self.schedule.objective.on_platform(itinerary, call) > 0
            if is_paying or self.rng.chance(0.5):
                self.draft.first_call = call
                return self._force(itinerary.unit, itinerary.departure, True)
        return False

    def _misses_its_reuse(self, call: Call, itinerary: Itinerary) -> bool:
        return len(call.reuses) > 0 and (itinerary.departure if call.sign > 0 else itinerary.unit) not in call.reuses

    def _draw_partner(self, call: Call) -> Call | None:
        """Mostly the one that a reuse asks for; or else one nearby, a free one if it can; or none."""
        if call.reuses and (self.draft.guide.keeps_turnarounds or self.rng.chance(0.5)):
            return call.reuses[self.rng.below(len(call.reuses))]
        partner = None
        for _ in range(DRAWS if call.sign < 0 or self.rng.chance(0.5) else 0):
            distance = self.rng.below(1 + self.rng.below(self.settings.reach))
            index = call.partners_before + (distance if call.sign > 0 else -1 - distance)
            if 0 <= index < len(call.partners):
                partner = call.partners[index]
                if not self.ledger.paired[partner.index]:
                    break
        return partner

    def _force(self, unit: Unit | None, departure: DepartureCall | None, insists: bool) -> bool:
        draft = self.draft
        if unit is None or not self._free(unit) or (departure is not None and not self._free(departure)):
            return False
        draft.plan(unit, departure, True)
        draft.keeps_pairs, draft.insists = True, insists
        draft.forcings = 1 + self.rng.below(self.forcings)
        return True

    def _free(self, call: Call) -> bool:
        """With all its service."""
        for mate in call.mates:
            self.draft.take(self.ledger.itinerary_of(mate))
        self.draft.take(self.ledger.itinerary_of(call))
        return self.ledger.itinerary_of(call) is None
