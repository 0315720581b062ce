"""The one way to read and write CSV tables.

    table = parse_table(read_text(path), str(path), ["station", "tracks"], optional=["note"])
    stations = table.column("station", parse_name, "")
    tracks = table.column("tracks", parse_whole, 0)
    for line, station, count in zip(table.lines, stations, tracks, strict=True):
        if ...:
            table.fault(line, "station", "the cause")
    table.faults.raise_any()

The header is found by its names, in any order and letter case; it also tells the separator. What stands above it is a
title, down to the first line that looks like a row: a spreadsheet may have sorted the header in among the rows.
"""

import csv
import io
import re
import warnings
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import TypeVar

from gare.errors import Fault, InputError
from gare.io.faults import MAX_COUNTED, Faults, shown
from gare.io.headers import (
    FILLED,
    MAX_LINE_LENGTH,
    TITLE_LINES,
    Header,
    find_header,
    find_places,
    key,
    split_line,
    too_long,
)
from gare.io.numbers import parse_decimal, parse_whole
from gare.io.output import write_atomically
from gare.io.text import MAX_LINES
from gare.io.times import parse_duration, parse_time

T = TypeVar("T")
Row = Mapping[str, str]  # a line's filled cells by column; any other is ""

MAX_NAME_LENGTH = 200

_BATCH = 512  # rows held at a time on their way into columns
_MAX_NAMED = 20  # columns in one warning
_DATE = re.compile(r"[0-9]{1,4}([-./])[0-9]{1,2}\1[0-9]{2,4}")
_FORMULA = re.compile(r"'*[=+\-@\t\r]")  # with the apostrophes, so that guarding can be undone
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")


@dataclass(slots=True)
class Table:
    """A table's cells by column, trimmed, without its blank rows."""

    file: str
    faults: Faults
    header: tuple[str, ...] = ()  # the columns asked for that the file has
    lines: list[int] = field(default_factory=list)  # of each row, in the file
    cells: dict[str, list[str]] = field(default_factory=dict)  # an optional column that is absent is all blank
    faulty_lines: set[int] = field(default_factory=set)
    others: dict[str, list[str]] = field(default_factory=dict)  # the columns not asked for; see `keep_others`
    title: list[str] = field(default_factory=list)  # the filled lines above the header, as typed
    heading: str = ""  # the header's line, as typed
    header_line: int = 0
    typed: dict[str, str] = field(default_factory=dict)  # the file's name for each column that goes by another

    def column(self, name: str, parse: Callable[[str], T], fallback: T) -> list[T]:
        """Parse a column. Where `parse` raises ValueError, note a fault, give `fallback` and go on."""
        cells = self.cells[name]
        values: dict[str, T] = {}
        causes: dict[str, str] = {}
        for cell in dict.fromkeys(cells):
            try:
                values[cell] = parse(cell)
            except ValueError as error:
                values[cell], causes[cell] = fallback, str(error)
                if len(causes) > MAX_COUNTED:  # noting so many will raise them
                    break
        if causes:
            for line, cell in zip(self.lines, cells, strict=True):
                if cell in causes:
                    self.fault(line, name, causes[cell])
        return list(map(values.__getitem__, cells))

    def fault(self, line: int, column: str | int | None, cause: str) -> None:
        if line < self.header_line and line not in self.faulty_lines:
            cause += " (the line is above the header, but looks like a row; a title is best kept in one cell)"
        self.faulty_lines.add(line)
        self.faults.add(Fault(cause, self.file, line, self.typed.get(str(column), column)))


def parse_table(
    text: str,
    file: str,
    columns: Sequence[str],
    optional: Sequence[str] = (),
    faults: Faults | None = None,
    *,
    aliases: Mapping[str, str] | None = None,
    standard: Collection[str] | None = None,
    is_row: Callable[[Row], bool] | None = None,
    warn: Callable[[str], object] = warnings.warn,
    first_line: int = 1,
    any_header: bool = False,
    verbatim: bool = False,
    max_rows: int = MAX_LINES,
    keep_others: bool = False,
) -> Table:
    """Split a text into columns.

    A table without its header raises InputError. Faults of rows go to `table.faults`, which the caller must raise.
    `aliases` gives a column's other names, between spaces, the likeliest first.
    `warn` is told of the columns that are passed over, but for those that the format's `standard` defines.
    `is_row` tells a row, even a faulty one, from a line of a title or of a quoted note. By default, `looks_like_row`.
    With `any_header`, if no line names the columns, they stand in the order given, and the first line is the header
    unless it is a row.
    With `verbatim`, the apostrophe that `format_table` puts before a formula is not taken off.
    With `keep_others`, `table.others` holds the other columns by name, in the file's order. A name may be empty.
    One that comes again has spaces added until it is unique, so `str.strip` gives the name as typed.
    """
    required, extra = (
        {name: [key(one) for one in (name, *(aliases or {}).get(name, "").split())] for name in names}
        for names in (columns, optional)
    )
    header = find_header(text, file, first_line, required, any_header)
    places = find_places(header, file, required, extra, exact=standard is not None)
    table = Table(file, Faults() if faults is None else faults, tuple(places), cells={name: [] for name in places})
    table.heading, table.header_line = text[header.start : header.end].rstrip("\n"), header.line
    table.typed = {name: header.names[at] for name, at in places.items() if key(header.names[at]) != key(name)}
    regular = standard is not None or is_row is None
    lines = _Lines(header, places, is_row or partial(looks_like_row, columns, optional), regular)
    if any_header and lines.is_row(table.heading):
        warn(str(Fault("there is no header; this line is read as a row, but other programs skip it", file, first_line)))
        start, table.header_line = 0, 0
    else:
        start, table.title = lines.below_title(text)
        if start < header.start:
            text = text[: header.start] + "\n" + text[header.end :]

    others: dict[int, list[str]] = {at: [] for at in range(len(header.names)) if at not in places.values()}
    collected = [at for at in others if keep_others or not header.names[at]]
    filled: set[int] = set()
    rows = _rows(text, start, first_line, lines, table)
    kept: dict[str, str] = {}  # one string for all equal cells
    while batch := list(islice(rows, _BATCH)):
        if len(table.lines) > max_rows:
            raise InputError(Fault(f"more rows than the limit of {max_rows:,}", file, table.lines[max_rows]))
        by_place = list(zip(*batch, strict=False))
        for name, place in places.items():
            cells = list(map(str.strip, by_place[place]))
            table.cells[name] += map(kept.setdefault, cells, cells)
        for place in collected:
            if keep_others:
                others[place] += map(str.strip, by_place[place])
            elif "".join(by_place[place]).strip():
                filled.add(place)
    if keep_others:
        for place, cells in others.items():
            name = unguarded(header.names[place])
            while name in table.others:
                name += " "
            table.others[name] = cells
    elif warning := _passed_over(header, others, filled, standard or ()):
        warn(str(Fault(warning, file, header.line)))
    if not verbatim and "'" in text:
        table.cells = {name: list(map(unguarded, cells)) for name, cells in table.cells.items()}
        table.others = {name: list(map(unguarded, cells)) for name, cells in table.others.items()}
    for name in optional:
        table.cells.setdefault(name, [""] * len(table.lines))
    return table


def looks_like_row(columns: Sequence[str], optional: Sequence[str], row: Row) -> bool:
    """It fills most required columns, with a number or a time and no date among them; or only optional ones."""
    filled = [row[name] for name in columns if row[name]]
    if not filled:
        return sum(bool(row[name]) for name in optional) > 1
    return 4 * len(filled) >= 3 * len(columns) and any(map(is_value, filled)) and not any(map(_DATE.match, filled))


def is_value(cell: str) -> bool:
    """Whether it is a number, a duration or a time."""
    return any(parses(parse, cell) for parse in (parse_decimal, parse_duration, parse_time))


def parses(parse: Callable[[str], object], cell: str) -> bool:
    try:
        parse(cell)
    except ValueError:
        return False
    return True


def parse_name(text: str) -> str:
    """An identifier: any text on one line."""
    if not text:
        raise ValueError("a name is missing")
    if len(text) > MAX_NAME_LENGTH:
        raise ValueError(f"{shown(text)} is longer than the limit of {MAX_NAME_LENGTH} characters")
    if _CONTROL.search(text):
        raise ValueError(f"{shown(text)} holds a control character or a line break; is a quote left open?")
    return text


def refuse_other_version(value: str, latest: int, what: str, place: Fault) -> None:
    """At once, since the other rows of such a file may mean something else."""
    try:
        parse_whole(value, 1, latest)
    except ValueError:
        known = " or ".join(map(str, range(1, latest + 1)))
        cause = f"version {shown(value)} is unknown; this gare reads {what} of version {known}"
        raise InputError(place._replace(cause=cause)) from None


def take_version(text: str, file: str, name: str, latest: int) -> tuple[str, int, str]:
    """Find a line such as `gare-traffic,1`, wherever a spreadsheet has sorted it.

    Returns the text with that line blank, the version, and the line. Without one, the version is 1.
    """
    line = rf'^[ \t"]*{name}\b[ \t";,|]*(?:version)?[ \t";,|]*([^\s";,|]*).*'
    mark = re.search(line, text, re.IGNORECASE | re.MULTILINE) if name in text.lower() else None
    if mark is None:
        return text, 1, ""
    known = range(1, latest + 1)
    if not (version := next((each for each in known if re.fullmatch(rf"0*{each}(\.0*)?", mark[1])), 0)):
        cause = f"unknown version {shown(mark[1])}; this gare reads version {' or '.join(map(str, known))}"
        raise InputError(Fault(cause, file, text.count("\n", 0, mark.end()) + 1))
    return text[: mark.start()] + text[mark.end() :], version, mark[0]


def format_table(header: Sequence[object], rows: Iterable[Iterable[object]], separator: str = ",") -> str:
    """CSV in which text stays text: an apostrophe goes before a string that a spreadsheet would run as a formula.

    Pass numbers as numbers, so that a negative one is not guarded. None is a blank cell.
    """
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    writer.writerows(map(guarded, row) for row in chain([header], rows))
    return text.getvalue()


def write_table(
    path: str | Path, header: Sequence[str], rows: Iterable[Iterable[object]], separator: str = ","
) -> None:
    write_atomically(path, format_table(header, rows, separator))


def format_official(header: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    """The competition's CSV, where each row ends in `;`. Other programs match its ids, so none is guarded."""
    text = io.StringIO()
    csv.writer(text, delimiter=";", lineterminator="\n").writerows((*row, "") for row in chain([header], rows))
    return text.getvalue()


def guarded(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _passed_over(header: Header, others: Iterable[int], filled: set[int], standard: Collection[str]) -> str:
    """A warning of the columns that are not read, if there are any that have a name or a filled cell."""
    defined = set(map(key, standard))
    names = [
        shown(name) if name else f"number {place + 1} (no name)"
        for place in others
        if ((name := header.names[place]) and key(name) not in defined) or place in filled
    ]
    listed = ", ".join(names[:_MAX_NAMED]) + (f" and {len(names) - _MAX_NAMED:,} more" if names[_MAX_NAMED:] else "")
    return listed and (f"the columns {listed} are passed over" if names[1:] else f"the column {listed} is passed over")


class _Lines:
    """Tells rows from the other lines of a file: those of a title, and those within a quoted cell."""

    def __init__(self, header: Header, places: Mapping[str, int], test: Callable[[Row], bool], regular: bool) -> None:
        self.header, self.test = header, test
        self.regular = regular  # the test is loose, so within quotes only a line of full width counts
        by_place = {place: name for name, place in places.items()}
        self.names = [by_place.get(place, f"column {place}") for place in range(len(header.names))]

    def is_row(self, line: str) -> bool:
        cells = zip(self.names, split_line(line, self.header.separator), strict=False)
        row = defaultdict(str, ((name, cell) for name, cell in cells if cell))
        return len(row) > 1 and self.test(row)

    def below_title(self, text: str) -> tuple[int, list[str]]:
        """Where the rows start in the text, and the filled lines above them."""
        title: list[str] = []
        for match in FILLED.finditer(text, 0, self.header.start):
            start = text.rfind("\n", 0, match.start()) + 1
            if len(title) == TITLE_LINES or self.is_row(text[start : match.end()]):
                return start, title
            title.append(text[start : match.end()])
        return self.header.end, title

    def swallow_rows(self, lines: Sequence[str], cells: Sequence[str]) -> bool:
        """Whether these lines, which quotes have made one row of these cells, were meant as several."""
        separator = self.header.separator
        record = re.sub(r'" +', '"', "\n".join(lines))
        try:  # a quote that was meant to open a cell does not end one
            next(csv.reader([record], delimiter=separator, skipinitialspace=True, strict=True))
        except csv.Error:
            return True
        least = min(len(cells), len(self.names)) - 1 if self.regular else 1
        full = [line.replace('"', "") for line in lines if line.count(separator) >= least]
        return len(full) > 1 and any(map(self.is_row, full[1:])) and sum(map(self.is_row, full)) > 1


def _rows(text: str, offset: int, first_line: int, judge: _Lines, table: Table) -> Iterator[list[str]]:
    """The filled rows from that offset on, each at least as wide as the header. Their lines go to the table."""
    width = len(judge.header.names)
    start = following = top = first_line + text.count("\n", 0, offset)
    lines = chain.from_iterable(_lines(text, offset, top, table.file))
    source = (f"{line}\n" for line in lines) if '"' in text else lines
    reader = csv.reader(source, delimiter=judge.header.separator, skipinitialspace=True)
    row: list[str] = []
    as_typed: list[str] = []  # every line, once a row has taken several
    try:
        for row in reader:
            start, following = following, top + reader.line_num
            if following - start > 1:
                as_typed = as_typed or text[offset:].split("\n")
                if judge.swallow_rows(as_typed[start - top : following - top], row):
                    break
            if not (row and row[0].strip()) and not "".join(row).strip():
                continue
            if len(row) < width:
                row += [""] * (width - len(row))
            elif len(row) > width and (extra := [place for place in range(width, len(row)) if row[place].strip()]):
                cause = f"the row has more filled cells than the header's {width}: {shown(row[extra[0]])}"
                table.fault(start, extra[0] + 1, cause)
            table.lines.append(start)
            yield row
    except csv.Error:  # a cell has outgrown the csv module's limit
        raise InputError(Fault("a quote is left open", table.file, following)) from None
    if row:
        raise InputError(Fault("a quote is left open, and takes in the lines below", table.file, start))


def _lines(text: str, start: int, line: int, file: str) -> Iterator[list[str]]:
    """The lines from there on, a piece of the text at a time, so that a large text is not held twice."""
    while start < len(text):
        stop = start + MAX_LINE_LENGTH + 1
        end = len(text) if stop > len(text) else text.rfind("\n", start, stop)
        if end < 0:
            raise too_long(file, line)
        lines = text[start:end].split("\n")
        yield lines
        start, line = end + 1, line + len(lines)
    yield [""]  # only an open quote keeps this from being read as a row of its own
