"""The timetable file: a CSV row for each arrival or departure. `docs/build.md` describes it."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from pathlib import Path
from typing import TypeVar

from gare.builder.midnight import after_midnight
from gare.builder.station import HOUR
from gare.builder.traffic import FORMULA_SIGNS, TimetabledCall, Traffic, Turn, label
from gare.errors import Fault, InputError
from gare.io.bulk import collector_paused
from gare.io.faults import shown
from gare.io.instance_file.layout import MAX_DAYS, MAX_JOINT, MAX_ROWS
from gare.io.numbers import parse_decimal, parse_whole
from gare.io.tables import Row, Table, parse_name, parse_table, parses, without_version
from gare.io.text import printable, read_text
from gare.io.times import format_time, parse_duration, parse_time
from gare.model import DAY, Fixed

T = TypeVar("T")

FORMAT, VERSION = "gare-traffic", 1
COLUMNS = ("train", "event", "time")
OPTIONAL = ("day", "service", "line", "platform", "units", "stock", "turnaround", "km", "km_left", "pin")
MAX_KM = 100_000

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
_PINS = (Fixed.PLATFORM, Fixed.TIME, Fixed.TURNAROUND)
_ALL_PINS, _NO_PIN = ("all", "yes", "y", "x", "true", "1"), ("no", "n", "none", "false", "0", "-")
_ARRIVES = {"arrival": True, "arr": True, "a": True, "departure": False, "dep": False, "d": False}
_AS_NUMBER = re.compile(r"[0-9]+[.,]00?|[0-9][.,][0-9]+[eE]\+?[0-9]{1,2}")
_FAILED_FORMULA = re.compile(r"#(N/A|[A-Z/0]+[!?])")
_DATE = re.compile(  # with slashes and the year last, either the day or the month may come first
    r"(?:([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})|(20[0-9]{2})([0-9]{2})([0-9]{2})"
    r"|([0-9]{1,2})\.([0-9]{1,2})\.([0-9]{4}))(?:[ T]00:00(?::00)?)?"
)


@collector_paused()
def read_timetable(path: Path) -> Traffic:
    file, limit, warnings = str(path), MAX_ROWS["arrivals"], list[str]()
    text = without_version(read_text(path), file, FORMAT, VERSION)
    table = parse_table(
        text, file, COLUMNS, OPTIONAL, aliases=_ALIASES, is_row=_is_row, warn=warnings.append, max_rows=limit
    )
    if not table.lines:
        raise InputError(Fault("it has no trains", file))
    dated = [time[:1] in ("d", "D") for time in table.cells["time"]]
    dates = set(table.cells["day"])
    if "day" in table.typed and (all(dated) or (len(dates) == 1 and not parses(_parse_day, *dates))):  # it adds nothing
        warnings.append(str(Fault(f"the column {shown(table.typed['day'])} is passed over", file, table.header_line)))
        table.cells["day"] = [""] * len(table.lines)
    calls = list(_calls(table))
    partners = table.column("turnaround", lambda text: text and _parse_name(text), "")
    table.faults.raise_any()
    calls, assumed = after_midnight(calls, partners, dated)
    turns = _Turns(table, calls).find(partners)
    turning = {call for turn in turns for call in turn[:2]}
    for call, named in zip(calls, table.cells["pin"], strict=True):
        _check_pins(table, call, named, call in turning)
    table.faults.raise_any()
    days = 1 + max(call.day for call in calls)
    return Traffic(label(printable(path.name)), tuple(calls), turns, days, assumed=assumed, warnings=tuple(warnings))


def _is_row(row: Row) -> bool:
    """A row may have its event or its time mistyped. `Plan,A` and `Printed,2026-06-01,08:15` are titles."""
    if parses(_parse_event, row["event"]):
        return len(row["event"]) > 1 or any(map(str.isdigit, row["time"]))
    return parses(_parse_clock, row["time"]) and not any(map(str.isdigit, row["event"]))


def _calls(table: Table) -> Iterator[TimetabledCall]:
    def optional(column: str, parse: Callable[[str], T], blank: T) -> list[T]:
        return table.column(column, lambda text: parse(text) if text else blank, blank)

    trains = table.column("train", _parse_name, "")
    arrives = table.column("event", _parse_event, False)
    times: list[tuple[int | None, int]] = table.column("time", _parse_clock, (None, 0))
    days = _days(table)
    services, lines, platforms = (optional(name, _parse_label, "") for name in ("service", "line", "platform"))
    stocks = optional("stock", _parse_stock, "")
    units = optional("units", partial(parse_whole, low=1, high=MAX_JOINT), 0)
    km = optional("km", _parse_km, 0)
    km_left: list[int | None] = optional("km_left", partial(parse_whole, high=MAX_KM), None)
    pins = optional("pin", _parse_pins, frozenset[Fixed]())
    for row, line in enumerate(table.lines):
        own_day, clock = times[row]
        if own_day is not None and days[row] not in (None, own_day):
            table.fault(line, "time", "the time and the column day give different days")
        day = days[row] or own_day or 0
        if day + clock // DAY >= MAX_DAYS:
            table.fault(line, "time", f"it is past the limit of {MAX_DAYS} days")
        if km_left[row] is not None and not arrives[row]:
            table.fault(line, "km_left", "only an arrival has km left; a departure says in km what it needs")
        yield TimetabledCall(
            arrives=arrives[row],
            train=trains[row],
            day=day,
            time=day * DAY + clock,
            source=Fault("", table.file, line),
            services=(services[row],) if services[row] else (),
            places=(lines[row],) if lines[row] else (),
            platform=platforms[row],
            units=units[row],
            stock=stocks[row],
            km=km[row],
            km_left=km_left[row],
            pins=pins[row],
        )


def _parse_name(text: str) -> str:
    """A spreadsheet may save train 101 as 101.0 or 1.01E+02."""
    if _FAILED_FORMULA.fullmatch(text):
        raise ValueError(f"{shown(text)} is a spreadsheet's error, not a name")
    if _AS_NUMBER.fullmatch(text) and (number := parse_decimal(text)).denominator == 1:
        return str(number)
    return parse_name(text)


def _parse_label(text: str) -> str:
    return label(_parse_name(text))


def _parse_stock(text: str) -> str:
    if text[0] in FORMULA_SIGNS:
        raise ValueError(f"{shown(text)}: a type's name cannot begin with {text[0]}")
    return _parse_label(text)


def _parse_pins(text: str) -> frozenset[Fixed]:
    if text.casefold() in (*_ALL_PINS, *_NO_PIN):
        return frozenset(_PINS if text.casefold() in _ALL_PINS else ())
    words = set(re.findall(r"\w+", text.casefold())) - {"and"}
    if not words or not words <= set(_PINS):
        raise ValueError(f"{shown(text)} is not what can be pinned: write {', '.join(_PINS)} or all")
    return frozenset(map(Fixed, words))


def _check_pins(table: Table, call: TimetabledCall, named: str, is_turning: bool) -> None:
    """`all` stands for as much as the row has."""
    for fixed, is_there in (Fixed.PLATFORM, bool(call.platform)), (Fixed.TURNAROUND, is_turning):
        if fixed in call.pins and not is_there and named.casefold() not in _ALL_PINS:
            table.fault(call.source.line or 0, "pin", f"{call} has no {fixed} to pin")


def _parse_event(text: str) -> bool:
    if (word := text.casefold().rstrip(".")) not in _ARRIVES:
        raise ValueError(f"{shown(text)} is neither arrival nor departure" if text else "write arrival or departure")
    return _ARRIVES[word]


def _parse_clock(text: str) -> tuple[int | None, int]:
    """The day, if it is told, and the seconds since its midnight."""
    try:
        day, clock = divmod(parse_time(text), DAY) if text[:1] in "dD" else (None, parse_duration(text))
    except ValueError:
        cause = f"{shown(text)} is not a time such as 07:45, 24:10 or d2 07:45" if text else "a time is missing"
        raise ValueError(cause) from None
    if day is not None and day < 0:
        raise ValueError(f"{shown(text)} is before the first day, d1")
    return day, clock


def _parse_km(text: str) -> int:
    if re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", text):
        return parse_whole(text)  # which refuses it, as thousands or decimals
    if not 0 <= (km := parse_decimal(text)) <= MAX_KM:
        raise ValueError(f"{shown(text)} is not from 0 to {MAX_KM:,} km")
    return -(-km // 1)


def _days(table: Table) -> list[int | None]:
    """From 0. Dates count from the earliest."""
    days: list[int | date | None] = table.column("day", _parse_day, None)
    first = min((day for day in days if isinstance(day, date)), default=None)
    for line, day in zip(table.lines, days, strict=True):
        if first and not isinstance(day, date) and line not in table.faulty_lines:
            table.fault(line, "day", "other rows have a date, so this one needs one too")
    return [(day - (first or day)).days if isinstance(day, date) else day for day in days]


def _parse_day(text: str) -> int | date | None:
    if not text:
        return None
    try:
        if match := _DATE.fullmatch(text):
            parts = [int(part) for part in match.groups() if part]
            return date(*(parts[::-1] if match[9] else parts))
        return parse_whole(text.lstrip("dD"), 1, MAX_DAYS) - 1
    except ValueError:
        raise ValueError(f"{shown(text)} is neither a day from 1 to {MAX_DAYS} nor a date such as 2026-08-26") from None


class _Turns:
    """Pairs the rows that `turnaround` names, and then those of one train that runs through."""

    def __init__(self, table: Table, calls: list[TimetabledCall]) -> None:
        self.table, self.calls = table, calls
        self.rows: defaultdict[tuple[str, bool], list[TimetabledCall]] = defaultdict(
            list
        )  # by train and event, in time order
        self.partners: dict[TimetabledCall, TimetabledCall] = {}
        for call in sorted(calls, key=lambda call: call.time):
            same = self.rows[call.train, call.arrives]
            if same and same[-1].day == call.day:
                first = same[-1].source.line
                self.refuse(call, "train", f"{call} is also on line {first}; if it is on another day, fill in day")
            else:
                same.append(call)

    def find(self, trains: list[str]) -> tuple[Turn, ...]:
        for call, train in zip(self.calls, trains, strict=True):
            if train:
                self.turn_round(call, train)
        for call in self.calls:
            if call.arrives and call not in self.partners:
                self.run_through(call)
        pairs = ((call, self.partners[call]) for call in self.calls if call.arrives and call in self.partners)
        return tuple(Turn(arrival, departure, arrival.train == departure.train) for arrival, departure in pairs)

    def turn_round(self, call: TimetabledCall, train: str) -> None:
        other = self.nearest(call, train)
        if other is None:
            lacking = "departure after" if call.arrives else "arrival before"
            hint = "; after midnight, write 24:05" if self.rows[train, not call.arrives] else ""
            self.refuse(call, "turnaround", f"train {shown(train)} has no {lacking} {format_time(call.time)}{hint}")
            return
        for one, partner in ((call, other), (other, call)):
            if (taken := self.partners.setdefault(one, partner)) is not partner:
                self.refuse(call, "turnaround", f"{one} already turns round with {taken}, on line {taken.source.line}")

    def run_through(self, arrival: TimetabledCall) -> None:
        departure = self.nearest(arrival, arrival.train)
        if departure and (departure.day == arrival.day or departure.time - arrival.time < HOUR):
            if departure not in self.partners:
                self.partners[arrival], self.partners[departure] = departure, arrival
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
