"""Pairs the rows that `turnaround` names, and then those of one train that runs through."""

from collections import defaultdict
from collections.abc import Sequence

from gare.builder.station import HOUR
from gare.builder.timetable_file.cells import NO_TRAIN, parse_train
from gare.builder.traffic import TimetabledCall, Turn
from gare.io.faults import shown
from gare.io.tables import Table, parses
from gare.io.times import format_time
from gare.model import DAY, Fixed


class TurnFinder:
    def __init__(self, table: Table, calls: Sequence[TimetabledCall]) -> None:
        self.table, self.calls = table, calls
        self.rows: defaultdict[tuple[str, bool], list[TimetabledCall]] = defaultdict(list)  # by train and event
        self.partners: defaultdict[TimetabledCall, list[TimetabledCall]] = defaultdict(list)
        self.named: dict[TimetabledCall, list[TimetabledCall]] = {}  # by its own row
        for call in sorted(calls, key=lambda call: call.time):
            same = self.rows[call.train, call.arrives]
            if same and same[-1].day == call.day:
                first = same[-1].source.line
                self.refuse(call, "train", f"{call} is also on line {first}; if it is on another day, fill in day")
            else:
                same.append(call)

    def find(self, cells: Sequence[str]) -> tuple[Turn, ...]:
        for call, cell in zip(self.calls, cells, strict=True):
            if cell:
                self.named[call] = [
                    other for train in self.trains_in(call, cell) if (other := self.look_up(call, train))
                ]
        for call, others in self.named.items():
            for other in others:
                self.turn_round(call, other)
        for call in self.calls:
            if call.arrives and not self.is_settled(call):
                self.run_through(call)
        return tuple(
            Turn(call, other, call.train == other.train or self.is_marked(call, other))
            for call in self.calls
            for other in sorted(self.partners[call] if call.arrives else (), key=lambda other: other.time)
        )

    def trains_in(self, call: TimetabledCall, cell: str) -> list[str]:
        """One, or the portions of a train that splits or joins."""
        if self.rows[cell, not call.arrives] or self.rows[cell, call.arrives]:
            return [cell]
        names = (name.strip() for name in cell.split("+") if cell.casefold() != NO_TRAIN)
        return [parse_train(name) if parses(parse_train, name) else name for name in names]

    def look_up(self, call: TimetabledCall, train: str) -> TimetabledCall | None:
        if (other := self.nearest(call, train)) is None:
            lacking = "departure after" if call.arrives else "arrival before"
            hint = "; after midnight, write 24:05" if self.rows[train, not call.arrives] else ""
            self.refuse(call, "turnaround", f"train {shown(train)} has no {lacking} {format_time(call.time)}{hint}")
        return other

    def turn_round(self, call: TimetabledCall, other: TimetabledCall) -> None:
        """A train has several partners only if its own row names them all."""
        for one, partner in ((call, other), (other, call)):
            known = self.partners[one]
            if known and partner not in known and not {partner, *known} <= set(self.named.get(one, ())):
                cause = f"{one} already turns round with {known[0]}, on line {known[0].source.line}"
                self.refuse(call, "turnaround", f"{cause}; if it has portions, name them all in its row, as in 2 + 3")
            elif partner not in known:
                known.append(partner)

    def is_marked(self, *calls: TimetabledCall) -> bool:
        """As running through under another name. Where a train has portions, their own rows say it of each."""
        fewest = min(len(self.partners[call]) for call in calls)
        return any(Fixed.THROUGH in call.pins for call in calls if len(self.partners[call]) == fewest)

    def is_settled(self, call: TimetabledCall) -> bool:
        return bool(self.partners[call]) or call in self.named

    def run_through(self, arrival: TimetabledCall) -> None:
        departure = self.nearest(arrival, arrival.train)
        if departure and (departure.day == arrival.day or departure.time - arrival.time < HOUR):
            if not self.is_settled(departure):
                self.turn_round(arrival, departure)
            return
        for earlier in self.rows[arrival.train, False]:
            if earlier.day == arrival.day and 0 < earlier.time + DAY - arrival.time < HOUR:
                cause = f"{earlier} is before its arrival, on line {arrival.source.line}; after midnight, write 24:05"
                self.refuse(earlier, "time", cause)

    def nearest(self, call: TimetabledCall, train: str) -> TimetabledCall | None:
        """That train's first departure after an arrival, or its last arrival before a departure."""
        others = self.rows[train, not call.arrives]
        if call.arrives:
            return next((other for other in others if other.time >= call.time), None)
        return next((other for other in reversed(others) if other.time <= call.time), None)

    def refuse(self, call: TimetabledCall, column: str, cause: str) -> None:
        self.table.fault(call.source.line or 0, column, cause)
