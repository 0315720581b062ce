"""Taking from another plan whatever it does better.

A day's troubles are mostly local, and an annealing solves some of them well and others less so. To give one train its
itinerary of the other plan, those in its way must take theirs too, and so on. That soon ends, and is kept if it gains.
"""

from collections.abc import Sequence

from gare.solver.data.itinerary import Itinerary
from gare.solver.data.traffic import Unit
from gare.solver.schedule.records import Record, Recorder, departure_of
from gare.solver.search.annealer import Annealer
from gare.solver.search.eviction import Eviction
from gare.solver.settings import RuinSettings

MOST_RECALLED = 100  # trains in one exchange
MOST_BLOCKERS = 12  # of one train


class Recall:
    def __init__(self, annealer: Annealer, recorder: Recorder, settings: RuinSettings) -> None:
        self.annealer = annealer
        self.recorder = recorder
        self.draft = self.annealer.draft
        self.schedule = self.annealer.schedule
        self.ledger = self.schedule.ledger
        self.eviction = Eviction(self.draft, settings)
        self.records: list[Record | None] = []
        self.serving: dict[int, Unit] = {}  # by departure, in the other plan

    def run(self, records: Sequence[Record | None]) -> None:
        """The recorder must be up to date."""
        units = self.schedule.problem.units
        self.records = list(records)
        self.serving = {departure_of(record): unit for unit, record in zip(units, records, strict=True)}
        differing = [
            unit for unit in units if not self.recorder.is_alike(records[unit.index], self.recorder.records[unit.index])
        ]
        for unit in differing:
            if unit.index not in self.schedule.touched:
                self.draft.clear(self.draft.guide.cost() - 1e-6)
                self.annealer.finish(self._exchange(unit) and self.annealer.repair.run())

    def _exchange(self, first: Unit) -> bool:
        draft, queue, recalled = self.draft, [first], 0
        draft.take(self.ledger.itinerary_of(first))
        while recalled < len(queue) <= MOST_RECALLED:
            unit = queue[recalled]
            recalled += 1
            record = self.records[unit.index]
            if record is not None and self.ledger.itinerary_of(unit) is None:
                if not self._book(self.recorder.decode(unit, record)):
                    return False
            for departure in draft.wanted:
                self._add(queue, self.serving.get(departure.index))
            for unit in draft.spare:
                self._add(queue, unit)
            draft.wanted.clear()
            draft.spare.clear()
        return recalled == len(queue)

    def _add(self, queue: list[Unit], unit: Unit | None) -> None:
        if unit is not None and unit not in queue:
            queue.append(unit)
            self.draft.take(self.ledger.itinerary_of(unit))

    def _book(self, itinerary: Itinerary) -> bool:
        eviction, entry = self.eviction, itinerary.first.in_move
        eviction.left = MOST_BLOCKERS
        for call in (itinerary.unit, itinerary.departure):
            if call is not None:
                self.draft.take(self.ledger.itinerary_of(call))
                host = self.ledger.host(call)
                if host is not None and host.move_at(call) is not itinerary.move_at(call):
                    self.draft.take_convoy(host.move_at(call))
        if entry is not None and not eviction.clear_queue(itinerary.unit, entry.corridor, itinerary.start):
            return False
        for index in range(len(itinerary.stays) + 1):
            move = itinerary.move(index)
            if move is not None and not move.is_booked:
                if not eviction.clear_corridor(move.corridor, move.time, 1, move.origin, move.target):
                    return False
        for stay in itinerary.stays:
            if not eviction.clear_platform(stay.stop, stay):
                return False
        return self.schedule.admit(itinerary)
