"""From the file to a Traffic."""

from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from pathlib import Path
from typing import TypeVar

from gare.builder.lines import EITHER
from gare.builder.timetable_file import cells
from gare.builder.timetable_file.heading import Heading, read_heading
from gare.builder.timetable_file.midnight import after_midnight
from gare.builder.timetable_file.turns import TurnFinder
from gare.builder.traffic import TimetabledCall, Traffic, Turn, label
from gare.errors import Fault, InputError
from gare.io.bulk import collector_paused
from gare.io.faults import shown
from gare.io.instance_file.layout import MAX_DAYS, MAX_JOINT, MAX_ROWS
from gare.io.numbers import parse_whole
from gare.io.tables import Row, Table, parse_table, parses
from gare.io.text import printable
from gare.io.times import parse_duration
from gare.io.workbook import read_sheet_or_text
from gare.model import DAY, Fixed

T = TypeVar("T")

COLUMNS = ("train", "event", "time")
OPTIONAL = ("day", "service", "line", "platform", "units", "stock", "turnaround", "km", "km_left", "pin")
# Those of version 2. In an older file, a column of such a name is the user's own.
FROM_FEEDS = ("trip_time", "mode", "bearing", "heading", "also_called", "beyond")
# What `gare sheet` adds, to be read by people.
AS_RUN = ("run_time", "run_platform", "run_route", "run_units", "run_turnaround", "minutes_late", "run_status")

_ALIASES = {
    "train": "train_number train_no train_nr train_id train_name headcode trip trip_id number",
    "event": "event_type arr/dep a/d arrival/departure movement activity kind type",
    "time": "planned_time scheduled_time booked_time planned scheduled",
    "day": "date service_date operating_date service_day operating_day day_number day_no",
    "service": "service_name route route_name",
    "line": "line_name towards",
    "platform": "planned_platform platform_number platform_no platform_code plat track track_number track_no",
    "units": "number_of_units no_of_units unit_count",
    "stock": "rolling_stock stock_type unit_type",
    "turnaround": "turnround forms formed_from",
    "km": "distance_km trip_km kilometres kilometers",
    "km_left": "km_remaining remaining_km",
    "pin": "pins pinned",
}


@collector_paused()
def read_timetable(path: Path) -> Traffic:
    """CSV, or a workbook."""
    text, file = read_sheet_or_text(path, COLUMNS, _ALIASES)
    text, heading = read_heading(text, file)
    table, warnings = _table(text, file, heading)
    dated = _take_dates(table, warnings)
    days = table.column("day", cells.parse_day, None)
    first = min((day for day in days if isinstance(day, date)), default=None)
    events = table.column("event", cells.parse_event, (False, False))
    calls = list(_calls(table, [arrives for arrives, _ in events], _numbered(table, days, first)))
    partners = table.column("turnaround", lambda text: text and cells.parse_train(text), "")
    table.faults.raise_any()
    calls, assumed = after_midnight(calls, partners, dated)
    turns = TurnFinder(table, calls).find(partners)
    passing = {call for call, (_, passes) in zip(calls, events, strict=True) if passes}
    _check_turns(table, calls, turns, passing)
    table.faults.raise_any()
    return Traffic(
        title=label(printable(path.name)),
        calls=tuple(call for call in calls if call not in passing),
        turns=tuple(turn for turn in turns if turn.arrival not in passing),
        passes=tuple(turn for turn in turns if turn.arrival in passing),
        days=max(heading.days, *(call.day + 1 for call in calls)),
        station=heading.station,
        first=first or heading.first,
        assumed=assumed,
        warnings=tuple(warnings),
    )


def _table(text: str, file: str, heading: Heading) -> tuple[Table, list[str]]:
    warnings, optional = list[str](), (*OPTIONAL, *AS_RUN, *FROM_FEEDS * (heading.version > 1))
    table = parse_table(
        text,
        file,
        COLUMNS,
        optional,
        aliases=_ALIASES,
        is_row=_is_row,
        warn=warnings.append,
        max_rows=MAX_ROWS["arrivals"],
    )
    if not table.lines:
        raise InputError(Fault("it has no trains", file))
    table.cells = {name: [""] * len(table.lines) for name in FROM_FEEDS} | table.cells
    return table, warnings


def _is_row(row: Row) -> bool:
    """A row may have its event or its time mistyped. `Plan,A` and `Printed,2026-06-01,08:15` are titles."""
    if parses(cells.parse_event, row["event"]):
        return len(row["event"]) > 1 or any(map(str.isdigit, row["time"]))
    return parses(cells.parse_clock, row["time"]) and not any(map(str.isdigit, row["event"]))


def _take_dates(table: Table, warnings: list[str]) -> list[bool]:
    """Move any date from the times to the days. Returns whether each time names its day."""
    dates, table.cells["time"] = map(list, zip(*map(cells.split_date, table.cells["time"]), strict=True))
    dated = [time[:1] in ("d", "D") or bool(day) for day, time in zip(dates, table.cells["time"], strict=True)]
    days = set(table.cells["day"])
    if "day" in table.typed and (all(dated) or (len(days) == 1 and not parses(cells.parse_day, *days))):
        cause = f"the column {shown(table.typed['day'])} is passed over"  # it adds nothing
        warnings.append(str(Fault(cause, table.file, table.header_line)))
        table.cells["day"] = [""] * len(table.lines)
    table.cells["day"] = [own or day for own, day in zip(dates, table.cells["day"], strict=True)]
    return dated


def _numbered(table: Table, days: list[int | date | None], first: date | None) -> list[int | None]:
    """From 0. Dates count from the earliest."""
    for line, day in zip(table.lines, days, strict=True):
        if first and not isinstance(day, date) and line not in table.faulty_lines:
            table.fault(line, "day", "other rows have a date, so this one needs one too")
    return [(day - (first or day)).days if isinstance(day, date) else day for day in days]


def _calls(table: Table, arrives: list[bool], days: list[int | None]) -> Iterator[TimetabledCall]:
    def optional(column: str, parse: Callable[[str], T], blank: T) -> list[T]:
        return table.column(column, lambda text: parse(text) if text else blank, blank)

    trains = table.column("train", cells.parse_train, "")
    times: list[tuple[int | None, int]] = table.column("time", cells.parse_clock, (None, 0))
    services, platforms = (optional(name, cells.parse_label, "") for name in ("service", "platform"))
    lines = optional("line", lambda text: EITHER.join(map(cells.parse_label, text.split(EITHER))), "")
    stocks = optional("stock", cells.parse_stock, "")
    units = optional("units", partial(parse_whole, low=1, high=MAX_JOINT), 0)
    km = optional("km", cells.parse_km, 0)
    km_left: list[int | None] = optional("km_left", partial(parse_whole, high=cells.MAX_KM), None)
    pins = optional("pin", cells.parse_pins, frozenset[Fixed]())
    seconds, modes = optional("trip_time", parse_duration, 0), optional("mode", cells.parse_mode, "")
    bearings: list[int | None] = optional("bearing", partial(parse_whole, high=360), None)
    headings: list[int | None] = optional("heading", partial(parse_whole, high=360), None)
    other_names, beyond = (
        table.column(name, cells.parse_names, tuple[str, ...]()) for name in ("also_called", "beyond")
    )
    for row, line in enumerate(table.lines):
        own_day, clock = times[row]
        if own_day is not None and days[row] not in (None, own_day):
            table.fault(line, "time", "the time and the column day give different days")
        day = days[row] or own_day or 0
        if day + clock // DAY >= MAX_DAYS:
            table.fault(line, "time", f"it is past the limit of {MAX_DAYS} days")
        if day * DAY + clock < 0:
            table.fault(line, "day", "days count from 1; day 0 is only for the night before, at 24:00 or later")
        if km_left[row] is not None and not arrives[row]:
            table.fault(line, "km_left", "only an arrival has km left; a departure says in km what it needs")
        yield TimetabledCall(
            arrives=arrives[row],
            train=trains[row],
            day=day,
            time=day * DAY + clock,
            source=Fault("", table.file, line),
            services=(services[row], *other_names[row]) if services[row] else (),
            places=(lines[row], *beyond[row]) if lines[row] else (),
            platform=platforms[row],
            units=units[row],
            stock=stocks[row],
            km=km[row],
            km_left=km_left[row],
            seconds=seconds[row],
            pins=pins[row],
            mode=modes[row],
            bearing=bearings[row],
            heading=headings[row],
        )


def _check_turns(
    table: Table, calls: list[TimetabledCall], turns: tuple[Turn, ...], passing: set[TimetabledCall]
) -> None:
    """The pin `all` stands for as much as the row has."""
    partners = {call: turn.other(call) for turn in turns for call in turn[:2]}
    for call, named in zip(calls, table.cells["pin"], strict=True):
        line, is_turning = call.source.line or 0, call in partners
        if call in passing and partners.get(call) not in passing:
            table.fault(line, "event", f"train {shown(call.train)} needs a row pass in, and a later row pass out")
        has = {Fixed.PLATFORM: bool(call.platform), Fixed.TURNAROUND: is_turning, Fixed.THROUGH: is_turning}
        for fixed in call.pins if named.casefold() not in cells.ALL_PINS else ():
            if not has.get(fixed, True):
                table.fault(
                    line, "pin", f"{call} has no {'platform' if fixed is Fixed.PLATFORM else 'turnaround'} to pin"
                )
