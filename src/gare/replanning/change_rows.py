"""From one row of a changes file to a change of one instance."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from gare.io.faults import shown, suggestion
from gare.io.numbers import parse_whole
from gare.io.tables import Row, parse_name, parses
from gare.io.times import format_duration, format_time, parse_span
from gare.model import Arrival, Departure, Instance, Kind, Resource, Reuse
from gare.replanning.changes import Breakdown, Cancellation, Change, Delay
from gare.replanning.clock import Clock
from gare.replanning.closures import Closure, blocking_interval, shortest_closure
from gare.replanning.orders import Addition, PlatformOrder, TurnaroundOrder

T = TypeVar("T")

MAX_BLOCKING_MOVES = 200_000  # for all the closures of track groups together

OPTIONAL = ("value", "from", "to")
_USES = {
    "delay": ("value", "to"),
    "cancel": (),
    "close": ("from", "to"),
    "take": OPTIONAL,
    "fail": ("from", "to"),
    "platform": ("value",),
    "form": ("value",),
    "add": ("value", "to"),
}


class RowRefusal(Exception):
    """Why a row cannot be used."""

    def __init__(self, column: str, cause: str) -> None:
        super().__init__(column, cause)
        self.column, self.cause = column, cause


class ChangeRow(NamedTuple):
    line: int
    cells: dict[str, str]

    def read(self, column: str, parse: Callable[[str], T]) -> T:
        try:
            return parse(self.cells[column])
        except ValueError as error:
            raise RowRefusal(column, str(error)) from None


class ChangeReader:
    """Turns rows into changes to one instance."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.calls: dict[str, Arrival | Departure] = {**instance.arrivals, **instance.departures}
        self.meanings = _meanings(instance)
        self.clock = Clock(instance)
        self.trains = {train: (train,) for train in instance.initial_trains}
        self.added: set[str] = set()
        self.blocking_moves = 0

    def is_row(self, row: Row) -> bool:
        """A row may have its change or its id mistyped. `delay, if need be` is a line of a note."""
        kind, name = row["change"].lower(), row["id"]
        if kind == "version":
            return parses(parse_whole, row["value"] or name)
        if name in self.meanings or name in self.instance.site.resources:
            return not kind or kind.isalpha()
        timed = parses(parse_span, row["value"]) or parses(self.clock.read, row["from"] or row["to"])
        return kind in _USES and (timed or " " not in name or any(map(str.isdigit, name)))

    def change(self, row: ChangeRow) -> Change:
        kind = row.read("change", _parse_kind)
        for column in OPTIONAL:
            if row.cells[column] and column not in _USES[kind]:
                uses = ", ".join(("id", *_USES[kind]))
                raise RowRefusal(column, f"{shown(row.cells[column])} has no place here: {kind} takes only {uses}")
        readers: dict[str, Callable[[ChangeRow], Change]] = {
            "delay": self._delay,
            "cancel": lambda row: Cancellation(self._named_calls(row), row.line),
            "close": lambda row: self._closure(row, whole=True),
            "take": lambda row: self._closure(row, whole=False),
            "fail": self._failure,
            "platform": self._platform,
            "form": self._turnaround,
            "add": self._addition,
        }
        return readers[kind](row)

    def _named_calls(self, row: ChangeRow, column: str = "id") -> tuple[str, ...]:
        name = row.read(column, parse_name)
        if name in self.instance.initial_trains and name not in self.meanings:
            raise RowRefusal(column, f"{shown(name)} is on the site from the start, so it has no arrival")
        if name not in self.meanings:
            hint = suggestion(name, self.meanings)
            raise RowRefusal(column, f"{shown(name)} is no arrival, departure, joint or arriving train{hint}")
        calls, *others = self.meanings[name]
        if others:
            either = " or ".join("+".join(meaning) for meaning in self.meanings[name])
            raise RowRefusal(column, f"{shown(name)} may mean {either}; give the id of an arrival or a departure")
        return calls

    def _service(self, row: ChangeRow, column: str = "id") -> tuple[str, ...]:
        """All the members of a joint, even if only one is named."""
        return self.instance.service_of(self._named_calls(row, column)[0])

    def _arrivals(self, row: ChangeRow) -> list[Arrival]:
        calls = self._named_calls(row)
        if calls[0] not in self.instance.arrivals:
            raise RowRefusal("id", f"{shown(row.cells['id'])} is a departure; name a train or its arrival")
        return [self.instance.arrivals[call] for call in calls]

    def _delay(self, row: ChangeRow) -> Delay:
        calls = self._service(row)
        call = self.calls[calls[0]]
        if bool(row.cells["value"]) == bool(row.cells["to"]):
            raise RowRefusal("value", "a delay needs either a value, such as 10 min, or its new time under 'to'")
        column, name = "to" if row.cells["to"] else "value", shown(row.cells["id"])
        time = row.read("to", self.clock.read) if row.cells["to"] else call.time + row.read("value", parse_span)
        if time < call.time:
            raise RowRefusal(column, f"{name} is due at {format_time(call.time)}; a delay cannot advance it")
        if time > self.instance.horizon_end:
            last = format_time(self.instance.horizon_end)
            cause = f"{name} would be at {format_time(time)}, after the horizon's end at {last}"
            raise RowRefusal(column, f"{cause}; cancel it instead")
        return Delay(calls, call.time, time, row.line)

    def _failure(self, row: ChangeRow) -> Breakdown:
        trains = self.trains.get(row.cells["id"]) or tuple(arrival.train for arrival in self._arrivals(row))
        return Breakdown(
            trains, *self._period(row._replace(cells=row.cells | {"to": row.cells["to"] or "end"})), row.line
        )

    def _platform(self, row: ChangeRow) -> PlatformOrder:
        calls, name = self._service(row), row.read("value", parse_name)
        platforms = {each.id: each for each in self.instance.site.resources.values() if each.kind is Kind.PLATFORM}
        if name not in platforms:
            raise RowRefusal("value", f"there is no platform {shown(name)}{suggestion(name, platforms)}")
        return PlatformOrder(calls, name, row.line)

    def _turnaround(self, row: ChangeRow) -> TurnaroundOrder:
        """Units pair off in their order from side A, as far as both trains have any."""
        arrivals, departures = self._arrivals(row), self._named_calls(row, "value")
        if departures[0] not in self.instance.departures:
            raise RowRefusal("value", f"{shown(row.cells['value'])} is no departure")
        pairs = [Reuse(arrival.id, name) for arrival, name in zip(arrivals, departures, strict=False)]
        for arrival, (_, name) in zip(arrivals, pairs, strict=False):
            if arrival.category not in self.instance.departures[name].categories and not arrival.linked_departure:
                raise RowRefusal("value", f"{shown(name)} does not take a unit of category {shown(arrival.category)}")
        return TurnaroundOrder(tuple(pairs), row.line)

    def _addition(self, row: ChangeRow) -> Addition:
        name = row.read("id", parse_name)
        if not row.cells["value"]:
            raise RowRefusal("value", "name an arrival or a departure whose line and stock the new train has")
        addition = Addition(name, self._named_calls(row, "value"), self._instant(row, "to"), row.line)
        for new in (name, *addition.members):
            if new in self.meanings or new in self.trains or new in self.added:
                raise RowRefusal("id", f"there is a train called {shown(new)} already")
        self.added.update((name, *addition.members))
        return addition

    def _closure(self, row: ChangeRow, whole: bool) -> Closure:
        resources = self.instance.site.resources
        if (name := row.read("id", parse_name)) not in resources:
            raise RowRefusal("id", f"there is no track or yard {shown(name)}{suggestion(name, resources)}")
        resource = resources[name]
        places = None if whole else _places(row, resource)
        closure = Closure(name, *self._period(row), places, row.line)
        if resource.kind is Kind.TRACK_GROUP:
            self._check_blocking(resource, closure)
        return closure

    def _instant(self, row: ChangeRow, column: str) -> int:
        time, last = row.read(column, self.clock.read), self.instance.horizon_end
        if not 0 <= time <= last:
            horizon = f"{format_time(0)} to {format_time(last)}"
            raise RowRefusal(column, f"{shown(row.cells[column])} is outside the horizon, {horizon}")
        return time

    def _period(self, row: ChangeRow) -> tuple[int, int]:
        begin, last = self._instant(row, "from"), self.instance.horizon_end
        if not row.cells["to"]:
            raise RowRefusal("to", "a time is missing; write 'end' for the end of the horizon")
        end = last + 1 if row.cells["to"].lower() == "end" else row.read("to", self.clock.read)
        if end <= begin:
            raise RowRefusal("to", f"it would end at {format_time(end)}, no later than it begins")
        return begin, min(end, last + 1)

    def _check_blocking(self, group: Resource, closure: Closure) -> None:
        if not shortest_closure(group):
            raise RowRefusal("id", f"{shown(group.id)} cannot be closed: its trTime and hwTime are both zero")
        if closure.end - closure.begin < shortest_closure(group):
            least = f"{format_duration(shortest_closure(group))} (trTime and twice hwTime)"
            raise RowRefusal("to", f"the track group {shown(group.id)} cannot be closed for less than {least}")
        self.blocking_moves += 2 * ((closure.end - closure.begin) // blocking_interval(self.instance.site, group))
        if self.blocking_moves > MAX_BLOCKING_MOVES:
            limit = f"{MAX_BLOCKING_MOVES:,} imposed moves"
            raise RowRefusal("to", f"closing track groups for so long takes more than the limit of {limit}")


def _meanings(instance: Instance) -> dict[str, list[tuple[str, ...]]]:
    """The calls that each name may stand for. A joint or a train may bear any name, so a call's own id comes first."""
    meanings = defaultdict(list)
    for joint, members in (*instance.joint_arrivals.items(), *instance.joint_departures.items()):
        meanings[joint].append(members)
    for arrival in instance.arrivals.values():
        meanings[arrival.train].append((arrival.id,))
    return {**meanings, **{call: [(call,)] for call in (*instance.arrivals, *instance.departures)}}


def _places(row: ChangeRow, yard: Resource) -> int:
    if yard.kind is not Kind.YARD:
        raise RowRefusal(
            "id", f"{shown(yard.id)} is a {yard.kind}, and only a yard has places to take; close it instead"
        )
    places = row.read("value", lambda text: parse_whole(text, low=1))
    if places > (yard.capacity or 0):
        raise RowRefusal("value", f"{shown(yard.id)} has only {yard.capacity} places")
    return places


def _parse_kind(text: str) -> str:
    if text.lower() not in _USES:
        found = f"unknown change {shown(text)}" if text else "the change is missing"
        raise ValueError(found + (suggestion(text, _USES) or f"; choose from {', '.join(_USES)}"))
    return text.lower()
