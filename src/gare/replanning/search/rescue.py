"""Route a stranded train before all others, with some of those out that may be in its way."""

from gare.replanning.old_plan.change_cost import ChangeCost
from gare.replanning.old_plan.old_itinerary import OldItinerary
from gare.solver.data.constants import FAR
from gare.solver.data.network import Stop
from gare.solver.data.traffic import Call, Unit
from gare.solver.schedule.records import Recorder
from gare.solver.search.draft import Draft
from gare.solver.search.eviction import Eviction
from gare.solver.search.ruins.ruin import Ruin
from gare.solver.settings import RuinSettings

MOST_CLEARINGS = 8
MOST_ON_A_STOP = 12  # trains taken off it
MOST_EVICTED_FOR = 4  # convoys, for an order
SOON = 900  # seconds


class Rescue(Ruin):
    """What is in the way is not known, so it clears stops and corridors at random, mostly few."""

    def __init__(self, draft: Draft, settings: RuinSettings, weight: float, changes: ChangeCost) -> None:
        Ruin.__init__(self, draft, settings, weight)
        self.changes = changes
        self.recorder = Recorder(self.schedule)
        self.eviction = Eviction(draft, settings)

    def present_weight(self) -> float:
        return self.weight if self.changes.stranded > 0 else 0.0

    def apply(self) -> bool:
        draft, train = self.draft, self._pick()
        if train is None or train.record is None:
            return False
        unit = train.unit
        old = self.recorder.decode(unit, train.record)
        draft.note(old)  # first, so that the router follows it and not the itinerary that the train has
        draft.take(self.ledger.itinerary_of(unit))
        if self.rng.chance(0.5):
            for mate in train.mates:
                draft.take(self.ledger.itinerary_of(mate))
        for _ in range(self.rng.below(1 + self.rng.below(MOST_CLEARINGS + 1))):
            self._clear(train)
        if train.is_ordered:
            self._make_way(train.unit if train.current is None and self.rng.chance(0.5) else train.wanted, unit)
        draft.keeps_pairs, draft.restores = True, self.rng.chance(self.settings.restore)
        if self.rng.chance(0.5):
            draft.plan(unit, train.wanted, True)
        else:
            draft.seed, draft.steal = unit, self.rng.chance(self.settings.steal)
        return True

    def _make_way(self, call: Call | None, unit: Unit) -> None:
        """For an order, whose platform is none of the old plan's."""
        if call is not None and call.approaches and self.ledger.itinerary_of(call) is None:
            self.eviction.for_call(
                call, self.ledger.condition(unit).stock, self.rng.chance(0.5), True, MOST_EVICTED_FOR
            )

    def _pick(self) -> OldItinerary | None:
        """A kept train cannot be routed. What strands it may be a mate that it has lost."""
        units = self.changes.units(self.changes.is_stranded)
        if not units:
            return None
        train = self.changes.train(units[self.rng.below(len(units))])
        if train.is_fixed and train.mates:
            train = self.changes.train(train.mates[self.rng.below(len(train.mates))])
        return None if train.is_fixed else train

    def _clear(self, train: OldItinerary) -> None:
        """Its present stop or a later one of the old plan, a corridor from there, or a stop that it could go to."""
        old, stay = train.itinerary, train.current
        assert old is not None
        if stay is None or self.rng.chance(0.3):
            first = max(0, train.index)
            stay = old.stays[first + self.rng.below(len(old.stays) - first)]
        time = max(stay.enter, train.ready)
        parkings = self.ledger.condition(train.unit).stock.parkings(stay.stop.group, None, 1)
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
                self.take_move_near(corridor, time)
            time += corridor.duration + self.schedule.parameters.min_stay

    def _clear_stop(self, stop: Stop, time: int) -> None:
        left = 1 + self.rng.below(MOST_ON_A_STOP)
        stays = self.ledger.track(stop).during(time, time + SOON if self.rng.chance(0.5) else FAR)
        while stays and left:
            stay = stays.pop(self.rng.below(1 + self.rng.below(len(stays))))
            if stay.unit is not None:
                left -= self.draft.take(self.ledger.itinerary_of(stay.unit))
