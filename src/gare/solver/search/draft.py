"""One step of the search in progress: what its ruin took out, for the repair to put back."""

from typing import Any

from gare.solver.data.itinerary import Itinerary, Move
from gare.solver.data.traffic import Call, DepartureCall, Unit
from gare.solver.schedule.schedule import Schedule
from gare.solver.search.guide import Guide


class Draft:
    def __init__(self, schedule: Schedule, guide: Guide, hopeless: bytearray) -> None:
        self.schedule = schedule
        self.ledger = schedule.ledger
        self.guide = guide
        self.rng = schedule.rng
        self.removed: list[Itinerary] = []
        self.wanted: list[DepartureCall] = []
        self.spare: list[Unit] = []
        # Pairs that the ruin chose. They are routed first, and the step is given up if one cannot be.
        self.planned_units: list[Unit] = []
        self.planned_departures: list[DepartureCall | None] = []
        self.forced: list[Unit] = []
        self.hopeless = hopeless  # by call: whether not even an empty site lets it in
        self.window: list[Call] = []  # that ruins are drawn from
        self.clear(0.0)

    def clear(self, limit: float) -> None:
        self.removed.clear()
        self.wanted.clear()
        self.spare.clear()
        self.planned_units.clear()
        self.planned_departures.clear()
        self.forced.clear()
        self.first_call: Call | None = None  # the one of the first planned pair that the step is about
        self.limit = limit  # the guided cost that the step must stay under
        self.credit = 0.0  # what the ruin expects it to save on later visits of linked units
        self.seed: Call | None = None  # to be given a partner first; the step is given up if it cannot be
        self.steal = False  # whether the seed may take another itinerary's partner
        self.is_first_plan = False  # whether the step is part of the first plan, which has no ruins
        self.drifts = False  # whether a theft earns the guide's drift bonus
        self.keeps_pairs = False  # whether a removed train first tries for the departure that it had
        self.restores = False  # and before that, for the very itinerary; a planned pair does not
        self.insists = False  # whether the step is given up if it cannot have that departure
        # How many trains may still be *forced* onto a platform: the first planned pair, and then evicted ones.
        self.forcings = 0

    def plan(self, unit: Unit, departure: DepartureCall | None, is_hard: bool) -> None:
        """The hard ones come first, to fail early."""
        at = 0 if is_hard else len(self.planned_units)
        self.planned_units.insert(at, unit)
        self.planned_departures.insert(at, departure)

    def former(self, call: Call) -> Itinerary | None:
        """The itinerary that a call had before this step."""
        for itinerary in self.removed:
            if itinerary.unit is call or itinerary.departure is call:
                return itinerary
        return None

    def any_call(self) -> Call:
        return self.window[self.rng.below(len(self.window))]

    def any_itinerary(self) -> Itinerary | None:
        return self.ledger.itinerary_of(self.any_call())

    def take(self, itinerary: Itinerary | None) -> bool:
        if itinerary is None or self.ledger.itinerary_of(itinerary.unit) is not itinerary:
            return False
        if self.schedule.start.is_fixed(itinerary.unit):
            return False
        self.schedule.remove(itinerary)
        self.note(itinerary)
        return True

    def note(self, itinerary: Itinerary) -> None:
        """List the unit and the departure of an itinerary that was removed."""
        self.removed.append(itinerary)
        self.spare.append(itinerary.unit)
        if itinerary.departure is not None:
            self.wanted.append(itinerary.departure)

    def put_back(self, count: int) -> None:
        """Forget all but the first `count` removed itineraries, whose removal the schedule has undone."""
        while len(self.removed) > count:
            itinerary = self.removed.pop()
            self.spare.pop()
            if itinerary.departure is not None:
                self.wanted.pop()

    def take_convoy(self, move: Move | None) -> bool:
        """Clear a move by taking all its trains. False if it is an imposed move, or one of them is fixed."""
        if move is None:
            return False
        riders = move.riders()
        while riders:
            stay = riders[0]
            assert stay.unit is not None
            if not self.take(self.ledger.itinerary_of(stay.unit)):
                return False
        return not move.is_booked

    def invite_mates(self, call: Call) -> None:
        """List the uncovered members of a call's joint: with one of them in, the others may follow."""
        for mate in call.mates:
            if self.ledger.itinerary_of(mate) is None:
                waiting: list[Any] = self.spare if call.sign > 0 else self.wanted
                if mate not in waiting and self.former(mate) is None:
                    waiting.append(mate)
