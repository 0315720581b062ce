"""A timetable as one CSV table: a row for each setting of its requests, and one for each train at each location."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from gare.errors import Fault, InputError
from gare.io.faults import shown
from gare.io.numbers import parse_whole
from gare.io.output import write_atomically
from gare.io.tables import Row, Table, looks_like_row, parse_name, parse_table
from gare.io.text import read_text
from gare.io.times import format_duration, parse_duration
from gare.model import DAY
from gare.periodic.io.notes import format_with_notes, read_notes
from gare.periodic.io.settings import (
    OF_REQUEST,
    OF_TIMETABLE,
    TypedSettings,
    request_settings,
    timetable_settings,
    with_type_assumed,
)
from gare.periodic.midnight import unwrapped
from gare.periodic.model import MAX_CALLS, Cells, Direction, Line, Timetable, Timing, Train

VERSION = 2  # in version 1, every closure holds once
MAX_BYTES = 128 * 2**20
MAX_ROWS = 2 * MAX_CALLS
MAX_SERVICES = 200

_COLUMNS = ("train", "direction", "location", "arrival", "departure")
_OPTIONAL = ("type", "service", "setting", "value")
_ALIASES = {
    "train": "train_number train_no train_id train_name",
    "location": "station",
    "arrival": "arrival_time arr",
    "departure": "departure_time dep",
    "type": "train_type",
}


def write_timetable(line: Line, timetable: Timetable, path: str | Path) -> None:
    write_atomically(path, format_timetable(line, timetable))


def format_timetable(line: Line, timetable: Timetable) -> str:
    return format_with_notes(line, timetable.notes, _COLUMNS + _OPTIONAL, _rows(line, timetable))


def _rows(line: Line, timetable: Timetable) -> Iterator[Cells]:
    for name, value in (("version", str(VERSION)), *timetable_settings(line, timetable)):
        yield {"service": "", "setting": name, "value": value}
    for service, request in timetable.requests.items():
        for name, value in request_settings(line, request):
            yield {"service": service, "setting": name, "value": value}
    for train in timetable.trains:
        path = [line.locations[k].name for k in line.path(train.direction)]
        own = {"train": train.name, "direction": train.direction, "type": train.type, "service": train.service}
        for name in dict.fromkeys((*path, *train.calls)):  # even a train that the checker refuses is written whole
            if call := train.calls.get(name):
                times = {"arrival": call.arrival, "departure": call.departure}
                if name in (path[0], path[-1]):
                    column, sign = ("arrival", -1) if name == path[0] else ("departure", 1)
                    time = times.pop(column)
                    if name in train.layovers:
                        time += sign * train.layovers[name]
                        times[column] = time % DAY if time < 0 else time
                clocks = {column: format_duration(time) for column, time in times.items()}
                yield {**train.notes.get(name, {}), **own, "location": name, **clocks}


def read_timetable(line: Line, path: str | Path) -> Timetable:
    """Read a timetable whose rows may stand in any order. Whether it is valid is for the checker to say."""
    text = read_text(path, MAX_BYTES)
    if text.count("\n") > MAX_ROWS:
        raise InputError(Fault(f"it has more rows than the limit of {MAX_ROWS:,}", str(path)))
    table = parse_table(text, str(path), _COLUMNS, _OPTIONAL, aliases=_ALIASES, is_row=_is_row, keep_others=True)
    timetable = _read_settings(line, table)
    if own := [shown(name.strip()) for name in table.others if name.strip()]:
        note = f"the timetable's other columns are kept, but not read: {', '.join(own)}"
        timetable = replace(timetable, assumptions=(*timetable.assumptions, note))
    calls = _call_rows(table)
    notes, of_calls = read_notes(line, table)
    trains = _read_trains(line, calls, timetable, of_calls)
    if not trains and not timetable.requests and not table.faults:
        raise InputError(Fault("it has no trains", table.file))
    table.faults.raise_any()
    if not all(map(any, zip(calls.cells["type"], calls.cells["service"], strict=True))):
        timetable = with_type_assumed(line, timetable, "fill in the timetable's type column")
    return replace(timetable, trains=tuple(unwrapped(line, train) for train in trains), notes=notes)


def _is_row(row: Row) -> bool:
    return row["direction"].lower() in tuple(Direction) or looks_like_row(_COLUMNS, _OPTIONAL, row)


def _read_settings(line: Line, table: Table) -> Timetable:
    general = TypedSettings(line, ("version", *OF_TIMETABLE), table.faults)
    services: dict[str, TypedSettings] = {}
    version = VERSION
    columns = (table.cells[name] for name in ("service", "setting", "value"))
    for number, service, setting, value in zip(table.lines, *columns, strict=True):
        if not (setting or value):
            continue
        name = setting.lower().replace("_", "-")
        place = Fault("", table.file, number, "value" if name in (*general.known, *OF_REQUEST) else "setting")
        if name == "version":
            version = _parse_version(value, place)
        if not service and name in OF_REQUEST:
            table.fault(number, "service", f"say which service {name} belongs to")
        elif service and name in general.known:
            table.fault(number, "service", f"{name} holds for the whole timetable; leave the service blank")
        elif service:
            services.setdefault(service, TypedSettings(line, OF_REQUEST, table.faults)).add(name, value, place)
        else:
            general.add(name, value, place)
        if len(services) > MAX_SERVICES:
            raise InputError(Fault(f"it has more services than the limit of {MAX_SERVICES}", table.file, number))
    timetable = general.applied_to(Timetable(requests={name: one.request() for name, one in services.items()}))
    if version == 1 and not all(closure.once for closure in timetable.closures):
        closures = tuple(dict.fromkeys(closure._replace(once=True) for closure in timetable.closures))
        note = "the timetable is of version 1, whose closures hold on one day only: for every day, set its version to 2"
        timetable = replace(timetable, closures=closures, assumptions=(note,))
    if untyped := [name for name, one in services.items() if one.leaves_type_open(timetable.requests[name])]:
        return with_type_assumed(line, timetable, f"add the setting type to service {', '.join(untyped)}")
    return timetable


def _read_trains(line: Line, table: Table, timetable: Timetable, notes: Mapping[int, Cells]) -> tuple[Train, ...]:
    rows = zip(
        table.lines,
        table.column("train", parse_name, ""),
        table.column("direction", _parse_direction, Direction.DOWN),
        table.column("location", parse_name, ""),
        table.column("arrival", _parse_time, None),
        table.column("departure", _parse_time, None),
        table.cells["type"],
        table.cells["service"],
        strict=True,
    )
    termini = (line.locations[0].name, line.locations[-1].name)
    trains: dict[str, Train] = {}
    calls: dict[str, dict[str, Timing]] = {}
    layovers: dict[str, dict[str, int]] = {}
    for number, name, direction, location, arrival, departure, train_type, service in rows:
        if number in table.faulty_lines:
            continue
        request = timetable.requests.get(service)
        train_type = train_type.lower() or (request.series[direction].type if request else line.types[0])
        if name not in trains:
            trains[name] = Train(name, direction, train_type, service, calls.setdefault(name, {}))
            if service and not request:
                table.fault(number, "service", f"service {shown(service)} has no settings; leave it blank for none")
        for column, value in (("direction", direction), ("type", train_type), ("service", service)):
            if value != getattr(trains[name], column):
                table.fault(number, column, f"train {shown(name)} has another {column} in an earlier row")
        times = [time for time in (arrival, departure) if time is not None]
        if not times:
            table.fault(number, "departure", "the row has neither an arrival nor a departure")
        elif location in calls[name]:
            cause = f"train {shown(name)} is at {shown(location)} in line {calls[name][location].line} too"
            table.fault(number, "location", cause)
        else:
            if location in termini:  # a train is on the line only from its departure to its arrival
                if times[1:]:
                    layovers.setdefault(name, {})[location] = times[1] - times[0]
                times = times[-1:] if (location == termini[0]) == (direction is Direction.DOWN) else times[:1]
            calls[name][location] = Timing(times[0], times[-1], number)
    for name, train in trains.items():
        noted = {place: notes[call.line] for place, call in train.calls.items() if call.line and call.line in notes}
        trains[name] = replace(train, notes=noted, layovers=layovers.get(name, {}))
    return tuple(trains.values())


def _call_rows(table: Table) -> Table:
    """The table without the rows that hold only a setting, or only notes."""
    settings = zip(table.cells["setting"], table.cells["value"], strict=True)
    calls = zip(*(table.cells[name] for name in _COLUMNS), strict=True)
    rows = enumerate(zip(settings, calls, table.cells["type"], table.cells["service"], strict=True))
    kept = [k for k, (setting, call, *rest) in rows if any(call) or (any(rest) and not any(setting))]
    cells = {name: [column[k] for k in kept] for name, column in table.cells.items()}
    return replace(table, lines=[table.lines[k] for k in kept], cells=cells)


def _parse_version(text: str, place: Fault) -> int:
    """An unknown one is refused at once, since the other rows of such a file may mean something else."""
    try:
        return parse_whole(text, 1, VERSION)
    except ValueError:
        cause = f"version {shown(text)} is unknown; this gare reads timetables of versions 1 to {VERSION}"
        raise InputError(place._replace(cause=cause)) from None


def _parse_direction(text: str) -> Direction:
    if text.lower() not in tuple(Direction):
        raise ValueError(f"{shown(text)} is neither down nor up")
    return Direction(text.lower())


def _parse_time(text: str) -> int | None:
    return parse_duration(text) if text else None
