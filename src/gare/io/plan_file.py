"""Plans in the competition's format. Reading asks only that it be a plan; what it names is for the checker to judge."""

import re
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

from gare.io.bulk import collector_paused
from gare.io.faults import shown, suggestion
from gare.io.output import write_atomically
from gare.io.tables import Row, Table, format_official, parse_name, parse_table, parses
from gare.io.text import read_text
from gare.io.times import format_time, parse_time
from gare.model import Event, EventType, Plan

COLUMNS = ("Train", "Time", "Event type", "Resource", "Gate", "Complement")

_SAMPLE = 2**20  # characters, which hold more rows than the faults that are counted
_TYPES = {event_type.lower(): event_type for event_type in EventType}
_MAINTENANCE = (EventType.BEGIN_MAINTENANCE, EventType.END_MAINTENANCE)
_GATE = re.compile(r"([AB]) *0*([0-9]{1,30})", re.IGNORECASE)


@collector_paused()
def read_plan(path: str | Path) -> Plan:
    """Each train's rows in file order. Raises InputError with every row that cannot be read."""
    text = read_text(path)
    sample = text[: text.rfind("\n", 0, _SAMPLE)]
    if len(text) > 8 * _SAMPLE and '"' not in sample:  # one that is wrong throughout is refused before it is all split
        _events(_table(sample, path, warn=lambda _: None))
    trains, events = _events(table := _table(text, path, warnings.warn))
    del text
    table.faults.raise_any()
    schedules = defaultdict(list)
    for train, event in zip(trains, events, strict=True):
        schedules[train].append(event)
    return Plan({train: tuple(schedule) for train, schedule in schedules.items()})


def _table(text: str, path: str | Path, warn: Callable[[str], object]) -> Table:
    return parse_table(text, str(path), COLUMNS, is_row=_is_event, warn=warn, any_header=True, verbatim=True)


def _events(table: Table) -> tuple[list[str], Iterator[Event]]:
    """Each row's train and event. Faults are noted in the table, which raises them once they are thousands."""
    trains = table.column("Train", parse_name, "")
    times = table.column("Time", parse_time, 0)
    types = table.column("Event type", _parse_type, EventType.ARRIVAL)
    events = map(
        Event,
        times,
        types,
        table.column("Resource", parse_name, ""),
        table.column("Gate", _parse_gate, ""),
        map(_capital_if_maintenance, types, table.column("Complement", _parse_complement, "")),
        table.lines,
    )
    return trains, events


def format_plan(plan: Plan) -> str:
    clock = cache(format_time)
    lines = [
        f"{train};{clock(time)};{event_type!s};{resource};{gate};{complement};\n"
        for train, schedule in plan.schedules.items()
        for time, event_type, resource, gate, complement, _ in schedule
    ]
    text = "".join(lines)
    if text.count(";") == len(COLUMNS) * len(lines) and '"' not in text:  # nothing to quote: three times as quick
        return format_official(COLUMNS, ()) + text
    rows = ((train, clock(event.time), *event[1:-1]) for train, events in plan.schedules.items() for event in events)
    return format_official(COLUMNS, rows)


def write_plan(plan: Plan, path: str | Path) -> None:
    """Write the plan in one step: a failure leaves the old file whole."""
    write_atomically(path, format_plan(plan))


def _is_event(row: Row) -> bool:
    return parses(parse_time, row["Time"]) or row["Event type"].lower() in _TYPES


def _parse_type(text: str) -> EventType:
    if text.lower() not in _TYPES:
        raise ValueError(f"unknown event type {shown(text)}{suggestion(text, map(str, EventType))}")
    return _TYPES[text.lower()]


def _parse_gate(text: str) -> str:
    match = _GATE.fullmatch(text)
    return match[1].upper() + match[2] if match else text and parse_name(text)


def _parse_complement(text: str) -> str:
    if "\n" in text:
        raise ValueError(f"{shown(text)} holds a line break; is a quote left open?")
    return text


def _capital_if_maintenance(event_type: EventType, complement: str) -> str:
    return complement.upper() if complement in ("d", "t") and event_type in _MAINTENANCE else complement
