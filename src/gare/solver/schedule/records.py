"""Itineraries as plain numbers: what workers send each other, and how the best plan is kept."""

from heapq import heapify, heappop, heappush
from typing import Any

from gare.solver.data.constants import NO_MOVE
from gare.solver.data.itinerary import Itinerary, Move, Stay
from gare.solver.data.network import Corridor
from gare.solver.data.traffic import Call, Condition, Unit
from gare.solver.schedule.schedule import Schedule

# A record is (departure or -1, shape, paths). Records that differ only in their paths are the same itinerary.
#   The shape is 32-bit numbers: move, stay, move, ..., stay, move.
#   A move is its corridor, time and serial, or NO_MOVE. A stay is its stop, two ranks, service, and that one's day.
#   The paths are those of the moves, with None for NO_MOVE.
Record = tuple[int, bytes, tuple[bytes | None, ...]]
Changes = dict[int, Record | None]  # by unit; None if it has no itinerary


def departure_of(record: Record | None) -> int:
    """-1 if the train stays to the end, and -2 if it is left out."""
    return -2 if record is None else record[0]


class Recorder:
    """Between a schedule and records."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.ledger = schedule.ledger
        self.calls: list[Call] = schedule.problem.calls
        self.corridors: list[Corridor] = schedule.problem.corridors.all
        self.records: list[Record | None] = [None] * len(schedule.problem.units)  # as of the last `changes`
        self.buffer, self.written = bytearray(), 0  # being written
        self.source, self.at = b"", 0  # being read

    def changes(self) -> Changes:
        """What has been committed since the last call."""
        changes = {}
        for index in sorted(self.schedule.touched):
            record = self._encode(self.ledger.itineraries[index])
            if record != self.records[index]:
                changes[index] = self.records[index] = record
        self.schedule.touched.clear()
        return changes

    def outdated(self) -> Changes:
        """The records that the next `changes` may replace."""
        return {index: self.records[index] for index in self.schedule.touched}

    def copy(self, changes: Changes) -> int:
        """Commit changes that are another's, so that `changes` leaves them out. Returns how many trains were lost."""
        lost = self.book(changes)
        self.schedule.commit()
        self.schedule.touched.clear()
        for index, record in changes.items():
            self.records[index] = record
        for itinerary in lost:
            self.schedule.touched.add(itinerary.unit.index)
        return len(lost)

    def is_alike(self, one: Record | None, other: Record | None) -> bool:
        """The same itinerary, but perhaps for its paths, unless a rule reads those."""
        if self.schedule.paths_matter:
            return one == other
        return one is other if one is None or other is None else one[0] == other[0] and one[1] == other[1]

    def book(self, changes: Changes) -> list[Itinerary]:
        """Give the units these itineraries, and follow the links. Returns those that did not fit."""
        schedule = self.schedule
        diverted, itineraries = {}, {}
        for index, record in changes.items():
            itinerary = self.ledger.itineraries[index]
            if itinerary is not None and index not in schedule.touched and self.is_alike(record, self.records[index]):
                diverted[itinerary] = record
            else:
                itineraries[index] = record
                if itinerary is not None:
                    schedule.remove(itinerary)
        self._change_paths(diverted)
        lost, again = [], {}
        for itinerary in self._book_in_order(itineraries):
            if itineraries.get(itinerary.unit.index) is None:
                lost.append(itinerary)
            else:  # it may have needed room that a later train has since given up, by coming back shorter
                again[itinerary.unit.index] = itineraries[itinerary.unit.index]
        return lost + self._book_in_order(again)

    def _book_in_order(self, itineraries: Changes) -> list[Itinerary]:
        """In time order, so that a linked arrival is admitted in the condition that its departure now gives it."""
        schedule, lost = self.schedule, []
        queue = list(itineraries)
        heapify(queue)
        done = -1
        while queue or schedule.stale:
            while schedule.stale:
                unit = schedule.stale.pop()
                heappush(queue, unit.index)
            index = heappop(queue)
            if index <= done:
                continue
            done, unit, record = index, self.calls[index], itineraries.get(index)  # type: ignore[assignment]
            itinerary = self.ledger.itineraries[index]
            if record is not None:
                itinerary = self.decode(unit, record)
                if not schedule.admit(itinerary):
                    lost.append(itinerary)
            elif itinerary is not None and not itinerary.condition.equals(self.ledger.condition(unit)):
                if not schedule.refit(itinerary, itinerary.services):
                    lost.append(itinerary)
        return lost

    def _change_paths(self, records: dict[Itinerary, Any]) -> None:
        """Give booked itineraries the paths of their records: all of them, or none if that makes a conflict."""
        moves, paths = [], []
        for itinerary, record in records.items():
            for index, path in enumerate(record[2]):
                move = itinerary.move(index)
                if move is not None and move.path != path:
                    moves.append(move)
                    paths.append(path)
        mark = self.schedule.mark()
        if not self.ledger.conflicts.change_paths(moves, paths):
            self.schedule.undo(mark)

    def _encode(self, itinerary: Itinerary | None) -> Record | None:
        if itinerary is None:
            return None
        self._put_move(itinerary.first.in_move)
        for stay in itinerary.stays:
            self._put(stay.stop.index)
            self._put(stay.in_rank)
            self._put(stay.out_rank)
            self._put(stay.service)
            self._put(stay.service_day)
            self._put_move(stay.out_move)
        paths = []
        for index in range(len(itinerary.stays) + 1):
            move = itinerary.move(index)
            paths.append(None if move is None else move.path)
        return -1 if itinerary.departure is None else itinerary.departure.index, self._flush(), tuple(paths)

    def _put_move(self, move: Move | None) -> None:
        self._put(NO_MOVE if move is None else move.corridor.index)
        if move is not None:
            self._put(move.time)
            self._put(move.serial)

    def _put(self, number: int) -> None:
        for byte in range(4):
            self._put_byte(number >> 8 * byte & 255)

    def _put_byte(self, byte: int) -> None:
        if self.written == len(self.buffer):
            self.buffer.append(0)
        self.buffer[self.written] = byte
        self.written += 1

    def _flush(self) -> bytes:
        count, self.written = self.written, 0
        return bytes(self.buffer[:count])

    def _take(self) -> int:
        byte = self.source[self.at + 3]
        number = (byte ^ 128) - 128
        for place in range(2, -1, -1):
            byte = self.source[self.at + place]
            number = number * 256 + byte
        self.at += 4
        return number

    def decode(self, unit: Unit, record: Record) -> Itinerary:
        departure, self.source, paths = record
        self.at = 0
        condition = self.ledger.condition(unit)
        stays: list[Stay] = []
        before: Stay | None = None
        while self.at < len(self.source):
            index = self._take()
            time = 0 if index == NO_MOVE else self._take()
            serial = 0 if index == NO_MOVE else self._take()
            after = self._take_stay(unit, condition) if self.at < len(self.source) else None
            if index != NO_MOVE:
                origin, target = 1 if before is None else before.stop.bit, 1 if after is None else after.stop.bit
                move = Move(self.corridors[index], time, origin, target)
                move.serial, move.path = serial, paths[len(stays)]
                self._connect(before, move, after)
            if after is not None:
                stays.append(after)
            before = after
        return Itinerary(unit, condition, None if departure < 0 else self.calls[departure], stays)  # type: ignore[arg-type]

    def _take_stay(self, unit: Unit, condition: Condition) -> Stay:
        """It lasts the whole horizon until moves are connected to it."""
        track = self.ledger.tracks[self._take()]
        stay = Stay(track.stop, unit, condition.stock)
        stay.fix(1, 0, 0, self._take(), None)
        stay.fix(-1, self.schedule.parameters.horizon_end, 0, self._take(), None)
        service = self._take()
        stay.serve(service, self._take())
        return stay

    def _connect(self, before: Stay | None, move: Move, after: Stay | None) -> None:
        """By this move, or by the same one if another train of the convoy has it booked."""
        if before is not None:
            move = self.ledger.track(before.stop).twin_of(move, -1)
            before.fix(-1, move.time, move.corridor.out_side, before.out_rank, move)
        elif after is not None:
            move = self.ledger.track(after.stop).twin_of(move, 1)
        if after is not None:
            after.fix(1, move.time + move.corridor.duration, move.corridor.in_side, after.in_rank, move)
