"""Reading a line: one row a section, in order."""

import re
from functools import partial
from pathlib import Path

from gare.errors import Fault, InputError
from gare.io.faults import shown
from gare.io.numbers import parse_decimal, parse_whole
from gare.io.tables import Table, parse_name, parse_table
from gare.io.text import read_text
from gare.periodic.model import MAX_DURATION, MAX_LOCATIONS, Direction, Line, Location, Section

MAX_BYTES = 4 * 2**20
MAX_TYPES = 100
MAX_TRACKS = 1_000

_COLUMNS = ("from", "to", "tracks_in_from", "tracks_in_to", "line_tracks")
_ALIASES = {"from": "from_station", "to": "to_station", "km": "length_km distance_km"}
_HEADER = re.compile(r"line[\W_]?tracks", re.IGNORECASE)
_RUN = re.compile(r"run(?:_(?!(?:down|up)_s$)(\w+?))?(?:_(down|up))?_s")
_UNNAMED_TYPE = "standard"
_USUAL_TYPE = "median"  # of a line given as least, median and greatest times

_parse_tracks = partial(parse_whole, low=1, high=MAX_TRACKS)


def read_line(path: str | Path) -> Line:
    """Read a line from CSV, or raise an InputError of all that is wrong with it."""
    text = read_text(path, MAX_BYTES)
    header_line, run_columns = _run_columns(text)
    if len(run_columns) > 2 * MAX_TYPES:
        raise InputError(Fault(f"it has more train types than the limit of {MAX_TYPES}", str(path), header_line))
    table = parse_table(text, str(path), _COLUMNS, [*run_columns, "km"], aliases=_ALIASES)
    if not table.lines:
        raise InputError(Fault("it has no sections", table.file))
    if len(table.lines) >= MAX_LOCATIONS:
        raise InputError(Fault(f"it has more locations than the limit of {MAX_LOCATIONS:,}", table.file))

    locations = _locations(table)
    times = _running_times(table, run_columns, header_line)
    tracks = table.column("line_tracks", _parse_tracks, 1)
    lengths = table.column("km", _parse_km, None) if any(table.cells["km"]) else [None] * len(tracks)
    table.faults.raise_any()

    sections = (
        Section(count, {key: column[k] for key, column in times.items()}, lengths[k]) for k, count in enumerate(tracks)
    )
    types = sorted(
        dict.fromkeys(name for name, _ in times), key=lambda name: (name != _UNNAMED_TYPE, name != _USUAL_TYPE)
    )
    return Line(tuple(locations), tuple(sections), tuple(types))


def _run_columns(text: str) -> tuple[int | None, list[str]]:
    """The header's line and its running-time columns, whose names tell the train types."""
    for number, row in enumerate(text.split("\n"), 1):
        if _HEADER.search(row):
            names = (re.sub(r"[\W_]+", "_", cell.lower()).strip("_") for cell in re.split(r"[;,\t|]", row))
            return number, list(dict.fromkeys(name for name in names if name.startswith("run_")))
    return None, []


def _locations(table: Table) -> list[Location]:
    starts, ends = (
        list(map(Location, table.column(side, parse_name, ""), table.column(f"tracks_in_{side}", _parse_tracks, 0)))
        for side in ("from", "to")
    )
    locations = [starts[0]]
    for line, start, end in zip(table.lines, starts, ends, strict=True):
        before = locations[-1]
        if start.name and before.name and start.name != before.name:
            table.fault(line, "from", f"{shown(start.name)} is not where the row before ends, {shown(before.name)}")
        elif start.tracks and before.tracks and start.tracks != before.tracks:
            cause = f"{shown(start.name)} has {start.tracks} tracks here and {before.tracks} in the row before"
            table.fault(line, "tracks_in_from", cause)
        if end.name and any(end.name == location.name for location in locations):
            table.fault(line, "to", f"the line comes to {shown(end.name)} twice")
        locations.append(end)
    return locations


def _running_times(table: Table, columns: list[str], header: int | None) -> dict[tuple[str, Direction], list[int]]:
    times: dict[tuple[str, Direction], list[int]] = {}
    faults = []
    for column in columns:
        if not (match := _RUN.fullmatch(column)):
            faults.append((column, "name a running time run_s, run_TYPE_s, run_down_s or run_TYPE_up_s, in seconds"))
            continue
        name = match[1] or _UNNAMED_TYPE
        seconds = table.column(column, partial(parse_whole, low=1, high=MAX_DURATION), 1)
        for direction in [Direction(match[2])] if match[2] else Direction:
            if (name, direction) in times:
                faults.append((column, f"another column gives the {direction} times of type {shown(name)} too"))
            times[name, direction] = seconds
    for name, direction in times:
        if (name, direction.opposite) not in times:
            faults.append(("", f"type {shown(name)} has {direction} running times, but no {direction.opposite} ones"))
    if not columns:
        faults.append(("run_s", "the header lacks a column of running times"))
    table.faults.add(*(Fault(cause, table.file, header, column) for column, cause in faults))
    return times


def _parse_km(text: str) -> float | None:
    if (km := parse_decimal(text)) <= 0:
        raise ValueError(f"{shown(text)} is not a positive length")
    return float(km)
