"""An instance's tables while they are read, with the faults and the slips found so far."""

import re
from collections import defaultdict
from collections.abc import Callable, Container, Mapping
from functools import partial
from pathlib import Path

from gare.errors import Fault, InputError
from gare.io.faults import Faults, shown
from gare.io.headers import FILLED, SEPARATORS, TITLE_LINES, split_line
from gare.io.instance_file.layout import COLUMNS, FURTHER, MAX_ROWS, OPERATING, OPTIONAL
from gare.io.instance_file.sources import PREAMBLE, Source, find_sources
from gare.io.tables import Row, Table, looks_like_row, parse_name, parse_table
from gare.io.text import MAX_LINES
from gare.io.times import format_duration, parse_duration

Taken = dict[str, tuple[str, int, str]]  # each id's file, line and column

_ONLY_IDS = ("prefPlat", "compCatDep", "compCatRes", "reuses", "sequenceLines", "servicePins")
_PARAMETER = re.compile(r"[a-z]+[A-Z]\w*|(?i:\w+(time|cost)|nbDays|maxMaint)")  # what such a name looks like


class Sheets:
    """A cell that cannot be read is a fault and gives "" or 0, so that reading goes on and finds the other faults."""

    def __init__(self, path: Path) -> None:
        self.faults = Faults()
        self._slips: dict[str, tuple[Fault, int]] = {}
        self._tables: dict[str, Table] = {}
        sources = find_sources(path)
        if sum(source.text.count("\n") for source in sources.values()) > MAX_LINES:
            raise InputError(Fault(f"it has more lines than the limit of {MAX_LINES:,}", str(path)))
        self._ids: set[str] = set()  # of the tables read so far
        for name in COLUMNS:
            try:
                self._tables[name] = self._parse(name, sources.get(name), path)
                if (column := COLUMNS[name][0]).startswith("id"):
                    self._ids.update(filter(None, self._tables[name].cells[column]))
            except InputError as error:
                self.faults.add(*error.faults)
        if PREAMBLE in sources:
            self._check_preamble(sources.pop(PREAMBLE))
        if len(self._tables) < len(COLUMNS):
            self.faults.raise_any()
        for name in sorted(sources.keys() - COLUMNS.keys()):
            self.slip("unknown table", Fault(f"{name} is not a table of an instance; it is ignored", str(path)))

    def __getitem__(self, name: str) -> Table:
        return self._tables[name]

    def slip(self, kind: str, what: Fault) -> None:
        """Note something that does not stop a run. Each kind gives one warning."""
        first, count = self._slips.get(kind, (what, 0))
        self._slips[kind] = (first, count + 1)

    def drop(self, table: Table, line: int, column: str, name: str, what: str) -> None:
        """Note a row that is left out because it names something that does not exist."""
        cause = f"there is no {what} {shown(name)}; the row is dropped"
        self.slip(f"{table.header} {what}", Fault(cause, table.file, line, column))

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(
            f"{first} (and {n - 1} more like it)" if n > 1 else str(first) for first, n in self._slips.values()
        )

    def _parse(self, name: str, source: Source | None, path: Path) -> Table:
        columns = COLUMNS[name]
        if source is None and name not in OPTIONAL:
            raise InputError(Fault(f"{name}.csv is missing", str(path)))
        if source is None or (name in OPTIONAL and not FILLED.search(source.text)):
            if source is None and name not in ("jointArrDep", *FURTHER):  # the first is missed if there are joints
                self.slip(name, Fault(f"{name}.csv is missing; it is taken as empty", str(path)))
            elif source and name in OPERATING:  # as a failed export leaves it
                self.slip(name, Fault("it is empty, so the instance states none of its rules", source.file))
            return Table(str(path), self.faults, cells={column: [] for column in columns})
        text, file, line = source
        if text.startswith(f"{columns[0][1:]};{columns[1]};"):
            self.slip("header", Fault(f"the header has lost its first letter; it is read as {columns[0]}", file, line))
            text = columns[0][0] + text
        table = parse_table(
            text,
            file,
            columns,
            faults=self.faults,
            is_row=partial(self._is_row, name),
            warn=lambda warning: self.slip(warning, Fault(warning)),
            first_line=line,
            verbatim=True,
            max_rows=MAX_ROWS.get(name, MAX_LINES),
        )
        if table.lines and table.lines[0] < table.header_line:  # `Year;2026` may be a title, or a platform
            self.slip(
                f"{name} sorted", Fault("the line is above the header, and is read as a row", file, table.lines[0])
            )
        return table

    def _is_row(self, name: str, row: Row) -> bool:
        """It names something of an earlier table, or else has the numbers of a table that has any."""
        if name == "parameters":
            return bool(_PARAMETER.fullmatch(row["parameterName"]))
        if name == "stationInfo":
            return row["item"].lower() in ("version", "station", "firstday", "layout")
        if not self._ids.isdisjoint(row.values()):
            return True
        return name not in _ONLY_IDS and looks_like_row(COLUMNS[name], (), row)

    def _check_preamble(self, source: Source) -> None:
        """Only a title may stand before the first banner, since rows there belong to no table."""
        lines = (pair for pair in enumerate(source.text.split("\n"), 1) if FILLED.search(pair[1]))
        for count, (number, line) in enumerate(lines):
            cells = max((split_line(line, separator) for separator in SEPARATORS), key=len)
            rows = {name: defaultdict(str, zip(columns, cells, strict=False)) for name, columns in COLUMNS.items()}
            if count == TITLE_LINES or (any(cells[1:]) and any(self._is_row(*each) for each in rows.items())):
                cause = "this row stands before the first banner; move it below that of its table"
                self.faults.add(Fault(cause, source.file, number))
                return


def new_ids(table: Table, column: str, taken: Taken) -> list[str]:
    """A column of ids. `taken` has the place of each id that these must differ from, and gains them."""
    ids = table.column(column, parse_name, "")
    for row, (line, name) in enumerate(zip(table.lines, ids, strict=True)):
        if name in taken:
            file, first_line, first_column = taken[name]
            where = f"line {first_line}" if file == table.file else f"{file}, line {first_line}"
            table.fault(line, column, f"duplicate id {shown(name)}: it is also the {first_column} of {where}")
            ids[row] = ""
        elif name:
            taken[name] = (table.file, line, column)
    return ids


def references(table: Table, column: str, known: Container[str], what: str, *, blank: bool = False) -> list[str]:
    """A column of ids that must be among the known ones."""

    def parse(text: str) -> str:
        if (text or not blank) and parse_name(text) not in known:
            raise ValueError(f"unknown {what} {shown(text)}")
        return text

    return table.column(column, parse, "")


def compatible_categories(
    sheets: Sheets, name: str, owners: Container[str], categories: Container[str]
) -> dict[str, set[str]]:
    """compCatRes or compCatDep: the categories of each resource, or of each departure."""
    table, (column, category_column) = sheets[name], COLUMNS[name]
    allowed = defaultdict(set)
    rows = table.column(column, parse_name, ""), references(table, category_column, categories, "category")
    for line, owner, category in zip(table.lines, *rows, strict=True):
        if owner in owners:
            allowed[owner].add(category)
        else:
            sheets.drop(table, line, column, owner, column)
    return allowed


def optional_name(text: str) -> str | None:
    return parse_name(text) if text else None


def one_of(*letters: str) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text.upper() not in letters:
            raise ValueError(f"expected {' or '.join(letters)}, found {shown(text)}")
        return text.upper()

    return parse


def duration_up_to(limit: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if (seconds := parse_duration(text)) > limit:
            raise ValueError(f"{shown(text)} is past the limit of {format_duration(limit)}")
        return seconds

    return parse


def ranked(
    table: Table, column: str, rows: Mapping[str, list[tuple[int, int, str]]], limit: int
) -> dict[str, tuple[str, ...]]:
    """Each list's members in the order of their ranks, from (rank, line, member) rows."""
    for name, members in rows.items():
        seen: dict[int, int] = {}
        for rank, line, _ in members:
            if line not in table.faulty_lines and seen.setdefault(rank, line) != line:
                table.fault(line, column, f"{shown(name)} already has a member at {rank}, on line {seen[rank]}")
        if len(members) > limit:
            table.fault(members[limit][1], column, f"{shown(name)} has more members than the limit of {limit}")
    return {name: tuple(member for _, _, member in sorted(members)) for name, members in rows.items()}
