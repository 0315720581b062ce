"""Routes as plain numbers: what workers send each other, and how the best plan is kept."""

from __future__ import annotations

from heapq import heapify, heappop, heappush
from typing import TYPE_CHECKING, Any

from gare.solver.constants import NO_RUN
from gare.solver.occupancy.route import Route, Run, Stay

if TYPE_CHECKING:
    from gare.solver.occupancy.schedule import Schedule
    from gare.solver.station.network import Corridor
    from gare.solver.traffic import Call, Condition, Unit

# A record is (departure or -1, shape, links). Records that differ only in their links are the same route.
#   The shape is 32-bit numbers: run, stay, run, ..., stay, run.
#   A run is its corridor, time and serial, or NO_RUN. A stay is its stop, two ranks, service, and that one's day.
#   The links are those of all the runs, end to end.
Record = tuple[int, bytes, bytes]
Changes = dict[int, Record | None]  # by unit; None if it has no route


def departure_of(record: Record | None) -> int:
    """-1 if the train stays to the end, and -2 if it is left out."""
    return -2 if record is None else record[0]


class Recorder:
    """Between a schedule and records."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.calls: list[Call] = schedule.problem.calls
        self.corridors: list[Corridor] = schedule.problem.corridors.all
        self.records: list[Record | None] = [None] * len(schedule.problem.units)  # as of the last `changes`
        self.buffer, self.written = bytearray(), 0  # being written
        self.source, self.at = b"", 0  # being read

    def changes(self) -> Changes:
        """What has been committed since the last call."""
        changes = {}
        for index in sorted(self.schedule.touched):
            record = self._encode(self.schedule.routes[index])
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
        for route in lost:
            self.schedule.touched.add(route.unit.index)
        return len(lost)

    def is_alike(self, one: Record | None, other: Record | None) -> bool:
        """The same route, but perhaps for its lanes. In a revision those count too, so only `admit` may change them."""
        if self.schedule.revision is not None:
            return one == other
        return one is other if one is None or other is None else one[0] == other[0] and one[1] == other[1]

    def book(self, changes: Changes) -> list[Route]:
        """Put the records in place of their units' routes, and follow the links. Returns those that did not fit."""
        schedule = self.schedule
        lanes, routes = {}, {}
        for index, record in changes.items():
            route = schedule.routes[index]
            if route is not None and index not in schedule.touched and self.is_alike(record, self.records[index]):
                lanes[route] = record
            else:
                routes[index] = record
                if route is not None:
                    schedule.remove(route)
        self._change_lanes(lanes)
        lost, again = [], {}
        for route in self._book_in_order(routes):
            if routes.get(route.unit.index) is None:
                lost.append(route)
            else:  # it may have needed room that a later train has since given up, by coming back shorter
                again[route.unit.index] = routes[route.unit.index]
        return lost + self._book_in_order(again)

    def _book_in_order(self, routes: Changes) -> list[Route]:
        """In time order, so that a linked arrival is admitted in the condition that its departure now gives it."""
        schedule, lost = self.schedule, []
        queue = list(routes)
        heapify(queue)
        done = -1
        while queue or schedule.stale:
            while schedule.stale:
                unit = schedule.stale.pop()
                heappush(queue, unit.index)
            index = heappop(queue)
            if index <= done:
                continue
            done, unit, record = index, self.calls[index], routes.get(index)  # type: ignore[assignment]
            route = schedule.routes[index]
            if record is not None:
                route = self.decode(unit, record)
                if not schedule.admit(route):
                    lost.append(route)
            elif route is not None and not route.condition.equals(schedule.condition(unit)):
                if not schedule.refit(route, route.services):
                    lost.append(route)
        return lost

    def _change_lanes(self, lanes: dict[Route, Any]) -> None:
        """Give booked routes the links of their records: all of them, or none if any would then cross another."""
        mark, headways = self.schedule.mark(), self.schedule.headways
        changed = []
        for route, record in lanes.items():
            links, first = record[2], 0
            for index in range(len(route.stays) + 1):
                run = route.run(index)
                if run is not None:
                    before = self.schedule.mark()
                    for at in range(run.corridor.moves + 1):
                        headways.set_link(run, at, links[first + at])
                    first += run.corridor.moves + 1
                    if self.schedule.mark() > before:
                        changed.append(run)
        for run in changed:
            if not headways.is_clear_of(run, run.neighbours, run.neighbour_count):
                self.schedule.undo(mark)
                return

    def _encode(self, route: Route | None) -> Record | None:
        if route is None:
            return None
        self._put_run(route.first.in_run)
        for stay in route.stays:
            self._put(stay.stop.index)
            self._put(stay.in_rank)
            self._put(stay.out_rank)
            self._put(stay.service)
            self._put(stay.service_day)
            self._put_run(stay.out_run)
        shape = self._flush()
        for index in range(len(route.stays) + 1):
            run = route.run(index)
            if run is not None:
                for at in range(run.corridor.moves + 1):
                    self._put_byte(run.links[at])
        return -1 if route.departure is None else route.departure.index, shape, self._flush()

    def _put_run(self, run: Run | None) -> None:
        self._put(NO_RUN if run is None else run.corridor.index)
        if run is not None:
            self._put(run.time)
            self._put(run.serial)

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

    def decode(self, unit: Unit, record: Record) -> Route:
        departure, self.source, links = record
        self.at = first = 0
        condition = self.schedule.condition(unit)
        stays: list[Stay] = []
        before: Stay | None = None
        while self.at < len(self.source):
            index = self._take()
            time = 0 if index == NO_RUN else self._take()
            serial = 0 if index == NO_RUN else self._take()
            after = self._take_stay(unit, condition) if self.at < len(self.source) else None
            if index != NO_RUN:
                origin, target = 1 if before is None else before.stop.bit, 1 if after is None else after.stop.bit
                run = Run(self.corridors[index], time, origin, target)
                run.serial = serial
                run.set_links(links, first)
                first += run.corridor.moves + 1
                self._connect(before, run, after)
            if after is not None:
                stays.append(after)
            before = after
        return Route(unit, condition, None if departure < 0 else self.calls[departure], stays)  # type: ignore[arg-type]

    def _take_stay(self, unit: Unit, condition: Condition) -> Stay:
        """It lasts the whole horizon until runs are connected to it."""
        track = self.schedule.tracks[self._take()]
        stay = Stay(track.stop, unit, condition.stock)
        stay.fix(1, 0, 0, self._take(), None)
        stay.fix(-1, self.schedule.rules.horizon_end, 0, self._take(), None)
        service = self._take()
        stay.serve(service, self._take())
        return stay

    def _connect(self, before: Stay | None, run: Run, after: Stay | None) -> None:
        """By this run, or by the same one if another train of the convoy has it booked."""
        if before is not None:
            run = self.schedule.track(before.stop).twin_of(run, -1)
            before.fix(-1, run.time, run.corridor.out_side, before.out_rank, run)
        elif after is not None:
            run = self.schedule.track(after.stop).twin_of(run, 1)
        if after is not None:
            after.fix(1, run.time + run.corridor.duration, run.corridor.in_side, after.in_rank, run)
