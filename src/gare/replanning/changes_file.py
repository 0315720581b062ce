"""The changes file: one CSV table that a person types, with a row for each change."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple, TypeVar

from gare.errors import Fault
from gare.io.faults import shown, suggestion
from gare.io.numbers import parse_whole
from gare.io.tables import Row, Table, parse_name, parse_table, parses, refuse_other_version
from gare.io.text import read_text
from gare.io.times import format_duration, format_time, parse_span, parse_time
from gare.model import Arrival, Departure, Instance, Kind, Resource
from gare.replanning.changes import Cancellation, Change, Delay
from gare.replanning.closures import Closure, blocking_interval, shortest_closure

T = TypeVar("T")

VERSION = 1
MAX_BYTES = 8 * 2**20
MAX_ROWS = 10_000
MAX_BLOCKING_MOVES = 200_000  # for all the closures of track groups together

_COLUMNS = ("change", "id")
_OPTIONAL = ("value", "from", "to")
_ALIASES = {
    "change": "action kind type",
    "id": "name train train_id resource track",
    "value": "delay amount places",
    "from": "start begin start_time since",
    "to": "until end end_time new_time",
}
_USES = {"delay": ("value", "to"), "cancel": (), "close": ("from", "to"), "take": _OPTIONAL}


class _Refusal(Exception):
    """Why a row cannot be used."""

    def __init__(self, column: str, cause: str) -> None:
        super().__init__(column, cause)
        self.column, self.cause = column, cause


class _Row(NamedTuple):
    line: int
    cells: dict[str, str]

    def read(self, column: str, parse: Callable[[str], T]) -> T:
        try:
            return parse(self.cells[column])
        except ValueError as error:
            raise _Refusal(column, str(error)) from None


def read_changes(instance: Instance, path: str | Path) -> tuple[Change, ...]:
    """The changes of a file, in its order. Raises InputError with every row that does not fit the instance."""
    text, reader = read_text(path, MAX_BYTES), _Reader(instance)
    table = parse_table(text, str(path), _COLUMNS, _OPTIONAL, aliases=_ALIASES, is_row=reader.is_row, max_rows=MAX_ROWS)
    changes = []
    for row in _change_rows(table):
        try:
            changes.append(reader.change(row))
        except _Refusal as refusal:
            table.fault(row.line, refusal.column, refusal.cause)
    table.faults.raise_any()  # a row that was not read may be just what the others lack
    table.faults.add(*(fault._replace(file=table.file) for fault in _contradictions(instance, changes)))
    table.faults.raise_any()
    return tuple(changes)


def _change_rows(table: Table) -> Iterator[_Row]:
    for place, line in enumerate(table.lines):
        row = _Row(line, {name: column[place] for name, column in table.cells.items()})
        if row.cells["change"].lower() == "version":
            version = row.cells["value"] or row.cells["id"]
            refuse_other_version(version, VERSION, "changes", Fault("", table.file, line, "value"))
        elif line not in table.faulty_lines:
            yield row


class _Reader:
    """Turns rows into changes to one instance."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.calls: dict[str, Arrival | Departure] = {**instance.arrivals, **instance.departures}
        self.meanings = _meanings(instance)
        self.named_on: dict[tuple[str, ...], int] = {}
        self.blocking_moves = 0

    def is_row(self, row: Row) -> bool:
        """A row may have its change or its id mistyped. `delay, if need be` is a line of a note."""
        kind, name = row["change"].lower(), row["id"]
        if kind == "version":
            return parses(parse_whole, row["value"] or name)
        if name in self.meanings or name in self.instance.site.resources:
            return not kind or kind.isalpha()
        timed = parses(parse_span, row["value"]) or parses(parse_time, row["from"] or row["to"])
        return kind in _USES and (timed or " " not in name or any(map(str.isdigit, name)))

    def change(self, row: _Row) -> Change:
        kind = row.read("change", _parse_kind)
        for column in _OPTIONAL:
            if row.cells[column] and column not in _USES[kind]:
                uses = ", ".join(("id", *_USES[kind]))
                raise _Refusal(column, f"{shown(row.cells[column])} has no place here: {kind} takes only {uses}")
        if kind == "delay":
            return self._delay(row)
        if kind == "cancel":
            return Cancellation(self._named_calls(row), row.line)
        return self._closure(row, whole=kind == "close")

    def _named_calls(self, row: _Row) -> tuple[str, ...]:
        name = row.read("id", parse_name)
        if name in self.instance.initial_trains and name not in self.meanings:
            raise _Refusal("id", f"{shown(name)} is on the site from the start, so it has no arrival")
        if name not in self.meanings:
            hint = suggestion(name, self.meanings)
            raise _Refusal("id", f"{shown(name)} is no arrival, departure, joint or arriving train{hint}")
        calls, *others = self.meanings[name]
        if others:
            either = " or ".join("+".join(meaning) for meaning in self.meanings[name])
            raise _Refusal("id", f"{shown(name)} may mean {either}; give the id of an arrival or a departure")
        if (first := self.named_on.setdefault(calls, row.line)) != row.line:
            raise _Refusal("id", f"{shown(name)} is changed on line {first} too; keep one of the two rows")
        return calls

    def _delay(self, row: _Row) -> Delay:
        call = self.calls[self._named_calls(row)[0]]
        if bool(row.cells["value"]) == bool(row.cells["to"]):
            raise _Refusal("value", "a delay needs either a value, such as 10 min, or its new time under 'to'")
        column = "to" if row.cells["to"] else "value"
        time = row.read("to", parse_time) if row.cells["to"] else call.time + row.read("value", parse_span)
        if time < call.time:
            raise _Refusal(column, f"{shown(call.id)} is due at {format_time(call.time)}; a delay cannot advance it")
        if time > self.instance.horizon_end:
            last = format_time(self.instance.horizon_end)
            cause = f"{shown(call.id)} would be at {format_time(time)}, after the horizon's end at {last}"
            raise _Refusal(column, f"{cause}; cancel it instead")
        joints = self.instance.joint_arrivals if isinstance(call, Arrival) else self.instance.joint_departures
        return Delay(joints[call.joint] if call.joint else (call.id,), call.time, time, row.line)

    def _closure(self, row: _Row, whole: bool) -> Closure:
        resources = self.instance.site.resources
        if (name := row.read("id", parse_name)) not in resources:
            raise _Refusal("id", f"there is no track or yard {shown(name)}{suggestion(name, resources)}")
        resource = resources[name]
        places = None if whole else _places(row, resource)
        closure = Closure(name, *self._period(row), places, row.line)
        if resource.kind is Kind.TRACK_GROUP:
            self._check_blocking(resource, closure)
        return closure

    def _period(self, row: _Row) -> tuple[int, int]:
        last = self.instance.horizon_end
        begin = row.read("from", parse_time)
        if not 0 <= begin <= last:
            horizon = f"{format_time(0)} to {format_time(last)}"
            raise _Refusal("from", f"{shown(row.cells['from'])} is outside the horizon, {horizon}")
        if not row.cells["to"]:
            raise _Refusal("to", "a time is missing; write 'end' for the end of the horizon")
        end = last + 1 if row.cells["to"].lower() == "end" else row.read("to", parse_time)
        if end <= begin:
            raise _Refusal("to", f"it would end at {format_time(end)}, no later than it begins")
        return begin, min(end, last + 1)

    def _check_blocking(self, group: Resource, closure: Closure) -> None:
        if not shortest_closure(group):
            raise _Refusal("id", f"{shown(group.id)} cannot be closed: its trTime and hwTime are both zero")
        if closure.end - closure.begin < shortest_closure(group):
            least = f"{format_duration(shortest_closure(group))} (trTime and twice hwTime)"
            raise _Refusal("to", f"the track group {shown(group.id)} cannot be closed for less than {least}")
        self.blocking_moves += 2 * ((closure.end - closure.begin) // blocking_interval(self.instance.site, group))
        if self.blocking_moves > MAX_BLOCKING_MOVES:
            limit = f"{MAX_BLOCKING_MOVES:,} imposed moves"
            raise _Refusal("to", f"closing track groups for so long takes more than the limit of {limit}")


def _meanings(instance: Instance) -> dict[str, list[tuple[str, ...]]]:
    """The calls that each name may stand for. A joint or a train may bear any name, so a call's own id comes first."""
    meanings = defaultdict(list)
    for joint, members in (*instance.joint_arrivals.items(), *instance.joint_departures.items()):
        meanings[joint].append(members)
    for arrival in instance.arrivals.values():
        meanings[arrival.train].append((arrival.id,))
    return {**meanings, **{call: [(call,)] for call in (*instance.arrivals, *instance.departures)}}


def _places(row: _Row, yard: Resource) -> int:
    if yard.kind is not Kind.YARD:
        raise _Refusal("id", f"{shown(yard.id)} is a {yard.kind}, and only a yard has places to take; close it instead")
    places = row.read("value", lambda text: parse_whole(text, low=1))
    if places > (yard.capacity or 0):
        raise _Refusal("value", f"{shown(yard.id)} has only {yard.capacity} places")
    return places


def _contradictions(instance: Instance, changes: list[Change]) -> Iterator[Fault]:
    """What is wrong with rows only when they are taken together."""
    cancelled = {call: change for change in changes if isinstance(change, Cancellation) for call in change.calls}
    delays: dict[str, Delay] = {}
    for delay in (change for change in changes if isinstance(change, Delay)):
        first = delays.get(delay.calls[0], delay)
        if first.time != delay.time:
            yield Fault(f"a joint moves as one, and line {first.line} has {first}", None, delay.line, "id")
        if all(call in cancelled for call in delay.calls):
            yield Fault(f"it is cancelled on line {cancelled[delay.calls[0]].line}", None, delay.line, "id")
        delays |= dict.fromkeys(delay.calls, first)
    for arrival in instance.arrivals.values():
        link = arrival.linked_departure
        if link in delays and link not in cancelled and arrival.id not in cancelled:
            back = delays[arrival.id].time if arrival.id in delays else arrival.time
            if (delay := delays[link]).time >= back:
                cause = (
                    f"{shown(link)} would leave at {format_time(delay.time)}, but its unit is due back as "
                    f"{shown(arrival.id)} at {format_time(back)}; delay or cancel that arrival too"
                )
                yield Fault(cause, None, delay.line, "id")


def _parse_kind(text: str) -> str:
    if text.lower() not in _USES:
        found = f"unknown change {shown(text)}" if text else "the change is missing"
        raise ValueError(found + (suggestion(text, _USES) or f"; choose from {', '.join(_USES)}"))
    return text.lower()
