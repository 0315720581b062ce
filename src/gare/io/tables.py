"""The one way to read and write CSV tables.

    table = read_table(path, ["station", "tracks"], optional=["note"])
    stations = table.column("station", parse_name, "")
    tracks = table.column("tracks", parse_whole, 0)
    for line, station, count in zip(table.lines, stations, tracks, strict=True):
        if ...:
            table.fault(line, "station", "the cause")
    table.faults.raise_any()

The header is found by its names, in any order and letter case, below any title; it also tells the separator.
"""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple, TypeVar

from gare.errors import Fault, InputError
from gare.io.faults import Faults, shown, suggestion
from gare.io.numbers import parse_whole
from gare.io.output import write_atomically
from gare.io.text import MAX_LINES, read_text

T = TypeVar("T")

MAX_LINE_LENGTH = 100_000
MAX_NAME_LENGTH = 200

_SEPARATORS = ";,\t|"
_TITLE_LINES = 50  # filled lines among which the header is looked for
_BATCH = 512  # rows held at a time on their way into columns
_FILLED = re.compile(r'[^\s;,|"].*')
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

    def column(self, name: str, parse: Callable[[str], T], fallback: T) -> list[T]:
        """Parse a column. Where `parse` raises ValueError, note a fault, give `fallback` and go on."""
        cells = self.cells[name]
        values: dict[str, T] = {}
        causes: dict[str, str] = {}
        for cell in set(cells):
            try:
                values[cell] = parse(cell)
            except ValueError as error:
                values[cell], causes[cell] = fallback, str(error)
        if causes:
            for line, cell in zip(self.lines, cells, strict=True):
                if cell in causes:
                    self.fault(line, name, causes[cell])
        return list(map(values.__getitem__, cells))

    def fault(self, line: int, column: str | int | None, cause: str) -> None:
        self.faulty_lines.add(line)
        self.faults.add(Fault(cause, self.file, line, column))


class _Header(NamedTuple):
    line: int
    end: int  # where the rows start in the text
    separator: str
    names: list[str]


def read_table(
    path: str | Path, columns: Sequence[str], optional: Sequence[str] = (), faults: Faults | None = None
) -> Table:
    """Read the named columns and pass over any others. See `parse_table`."""
    return parse_table(read_text(path), str(path), columns, optional, faults)


def parse_table(
    text: str,
    file: str,
    columns: Sequence[str],
    optional: Sequence[str] = (),
    faults: Faults | None = None,
    *,
    first_line: int = 1,
    any_header: bool = False,
    verbatim: bool = False,
    max_rows: int = MAX_LINES,
    keep_others: bool = False,
) -> Table:
    """Split a text into columns.

    A table without its header raises InputError. Faults of rows go to `table.faults`, which the caller must raise.
    With `any_header`, if no line names the columns, the first is the header and they stand in the order given.
    With `verbatim`, the apostrophe that `format_table` puts before a formula is not taken off.
    With `keep_others`, `table.others` holds the other columns by name, in the file's order. A name may be empty.
    One that comes again has spaces added until it is unique, so `str.strip` gives the name as typed.
    """
    header = _find_header(text, file, first_line, columns, any_header)
    places = _places(header, file, columns, optional)
    table = Table(file, Faults() if faults is None else faults, tuple(places), cells={name: [] for name in places})
    above = text[: header.end].split("\n")[: header.line - first_line]
    table.title = [line for line in above if _FILLED.search(line)]
    other_places = _other_places(header, places) if keep_others else {}
    table.others = {name: [] for name in other_places}
    rows = _rows(text, header, table)
    kept: dict[str, str] = {}  # one string for all equal cells
    while batch := list(islice(rows, _BATCH)):
        if len(table.lines) > max_rows:
            raise InputError(Fault(f"more rows than the limit of {max_rows:,}", file, table.lines[max_rows]))
        by_place = list(zip(*batch, strict=False))
        for name, place in places.items():
            cells = list(map(str.strip, by_place[place]))
            table.cells[name] += map(kept.setdefault, cells, cells)
        for name, place in other_places.items():
            table.others[name] += map(str.strip, by_place[place])
    if not verbatim and "'" in text:
        table.cells = {name: list(map(_unguarded, cells)) for name, cells in table.cells.items()}
        table.others = {name: list(map(_unguarded, cells)) for name, cells in table.others.items()}
    for name in optional:
        table.cells.setdefault(name, [""] * len(table.lines))
    return table


def parse_name(text: str) -> str:
    """An identifier: any text on one line."""
    if not text:
        raise ValueError("a name is missing")
    if len(text) > MAX_NAME_LENGTH:
        raise ValueError(f"{shown(text)} is longer than the limit of {MAX_NAME_LENGTH} characters")
    if _CONTROL.search(text):
        raise ValueError(f"{shown(text)} holds a control character or a line break; is a quote left open?")
    return text


def refuse_other_version(value: str, version: int, what: str, place: Fault) -> None:
    """At once, since the other rows of such a file may mean something else."""
    try:
        parse_whole(value, version, version)
    except ValueError:
        cause = f"version {shown(value)} is unknown; this gare reads {what} of version {version}"
        raise InputError(place._replace(cause=cause)) from None


def format_table(header: Sequence[str], rows: Iterable[Iterable[object]], separator: str = ",") -> str:
    """CSV in which text stays text: an apostrophe goes before a string that a spreadsheet would run as a formula.

    Pass numbers as numbers, so that a negative one is not guarded. None is a blank cell.
    """
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    writer.writerows(map(_guarded, row) for row in chain([header], rows))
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


def _guarded(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _key(name: str) -> str:
    """`Event type`, `event_type` and `EVENTTYPE` are one name."""
    return re.sub(r"[\W_]", "", name.casefold())


def _find_header(text: str, file: str, first_line: int, columns: Sequence[str], any_header: bool) -> _Header:
    wanted = {_key(name) for name in columns}
    candidates: list[_Header] = []
    for match in islice(_FILLED.finditer(text), _TITLE_LINES):
        start = text.rfind("\n", 0, match.start()) + 1
        line = first_line + text.count("\n", 0, start)
        if match.end() - start > MAX_LINE_LENGTH:
            raise _too_long(file, line)
        for separator in _SEPARATORS:
            names = next(csv.reader([text[start : match.end()]], delimiter=separator, skipinitialspace=True))
            candidates.append(_Header(line, match.end() + 1, separator, [name.strip() for name in names]))
            if wanted <= set(map(_key, names)):
                return candidates[-1]
    expected = f"a header with the columns {', '.join(columns)}"
    if not candidates:
        raise InputError(Fault(f"it is empty; expected {expected}", file))
    best = max(candidates, key=lambda header: len(wanted.intersection(map(_key, header.names))))
    named = {(place, _key(name)) for place, name in enumerate(best.names) if _key(name) in wanted}
    if any_header and 2 * len(named) < len(columns):
        best, named = _Header(first_line, text.find("\n") + 1 or len(text), "", []), set()
    if any_header and named <= set(enumerate(map(_key, columns))):
        separator = max(_SEPARATORS, key=text[best.end : best.end + MAX_LINE_LENGTH].count)
        return best._replace(separator=separator, names=list(columns))
    if not named:
        raise InputError(Fault(f"expected {expected}", file, best.line))
    return best


def _places(header: _Header, file: str, columns: Sequence[str], optional: Sequence[str]) -> dict[str, int]:
    """Where each column stands in the header."""
    keys = [_key(name) for name in header.names]
    known = {_key(name) for name in chain(columns, optional)}
    others = [name for name in header.names if _key(name) not in known]
    places, faults = {}, Faults()
    for name in chain(columns, optional):
        count = keys.count(_key(name))
        if count == 1:
            places[name] = keys.index(_key(name))
        elif count:
            faults.add(Fault(f"the header has this column {count} times", file, header.line, name))
        elif misspelt := next((other for other in others if suggestion(other, [name])), None):
            faults.add(Fault(f"unknown column{suggestion(misspelt, [name])}", file, header.line, shown(misspelt)))
        elif name in columns:
            faults.add(Fault("the header lacks this column", file, header.line, name))
    faults.raise_any()
    return places


def _other_places(header: _Header, places: dict[str, int]) -> dict[str, int]:
    """Where each column stands that was not asked for."""
    width = max(place for place, name in enumerate(header.names, 1) if name)
    others: dict[str, int] = {}
    for place in sorted(set(range(width)).difference(places.values())):
        name = _unguarded(header.names[place])
        while name in others:
            name += " "
        others[name] = place
    return others


def _rows(text: str, header: _Header, table: Table) -> Iterator[list[str]]:
    """The filled rows, each at least as wide as the header. Their lines go to the table."""
    width = max(place for place, name in enumerate(header.names, 1) if name)
    lines = chain.from_iterable(_lines(text, header, table.file))
    source = (f"{line}\n" for line in lines) if '"' in text else lines
    reader = csv.reader(source, delimiter=header.separator, skipinitialspace=True)
    start = following = header.line + 1
    row: list[str] = []
    try:
        for row in reader:
            start, following = following, header.line + 1 + reader.line_num
            if not (row and row[0].strip()) and not "".join(row).strip():
                continue
            if len(row) < width:
                row += [""] * (width - len(row))
            elif any(row[width:]) and (extra := [place for place in range(width, len(row)) if row[place].strip()]):
                cause = f"the row has more filled cells than the header's {width}: {shown(row[extra[0]])}"
                table.fault(start, extra[0] + 1, cause)
            table.lines.append(start)
            yield row
    except csv.Error:  # a cell has outgrown the csv module's limit
        raise InputError(Fault("a quote is left open", table.file, following)) from None
    if row:
        raise InputError(Fault("a quote is left open", table.file, start))


def _lines(text: str, header: _Header, file: str) -> Iterator[list[str]]:
    """The lines below the header, a piece of the text at a time, so that a large text is not held twice."""
    start, line = header.end, header.line + 1
    while start < len(text):
        stop = start + MAX_LINE_LENGTH + 1
        end = len(text) if stop > len(text) else text.rfind("\n", start, stop)
        if end < 0:
            raise _too_long(file, line)
        lines = text[start:end].split("\n")
        yield lines
        start, line = end + 1, line + len(lines)
    yield [""]  # only an open quote keeps this from being read as a row of its own


def _too_long(file: str, line: int) -> InputError:
    return InputError(Fault(f"the line is longer than the limit of {MAX_LINE_LENGTH:,} characters", file, line))
