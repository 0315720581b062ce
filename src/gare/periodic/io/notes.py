"""Carrying a user's own title, columns and rows from the timetable that is read to the one that is written."""

import re
from collections import UserString, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, product

from gare.io.tables import Table, format_table
from gare.periodic.io.values import format_closure, parse_closure
from gare.periodic.model import Cells, Line, Notes, Row

_FORMULA_IN_TITLE = re.compile(r'((?:^|,)\s*"?)(?=[=+\-@])')
_NEGATIVE = re.compile(r"-\d+([.,]\d+)?")
_SEPARATOR_HINT = re.compile(r'"?sep=.\W*', re.IGNORECASE)  # Excel's, which would be wrong for the file we write


def read_notes(line: Line, table: Table) -> tuple[Notes, dict[int, Cells]]:
    """The timetable's notes, and those of the trains' rows by their lines in the file."""
    of_calls: dict[int, Cells] = {}
    of_settings: dict[Row, list[Cells]] = defaultdict(list)
    above: dict[Row, list[Cells]] = defaultdict(list)
    waiting: list[Cells] = []
    own = zip(
        *(table.cells[name] for name in ("train", "location", "type", "service", "setting", "value")), strict=True
    )
    for k, (train, location, train_type, service, setting, value) in enumerate(own):
        cells = {name: column[k] for name, column in table.others.items() if column[k]}
        if not (train or setting):
            waiting.append(cells)
            continue
        row = (train, location) if train else _setting_row(line, service, setting, value)
        if waiting:
            above[row] += waiting
            waiting = []
        if train and cells:
            of_calls[table.lines[k]] = cells
        elif not train and (cells or train_type):
            of_settings[row].append(cells | {"type": train_type})
    title = tuple(text for text in table.title if not _SEPARATOR_HINT.fullmatch(text))
    return Notes(
        title, tuple(table.others), dict(of_settings), {**above, (): waiting} if waiting else dict(above)
    ), of_calls


def format_with_notes(line: Line, notes: Notes, header: Sequence[str], rows: Iterable[Cells]) -> str:
    """The table, with each note at its row. One whose row is gone gets a row of its own at the end."""
    noted = list(_with_notes(line, notes, rows))
    columns = list(dict.fromkeys(chain(header, notes.columns, *noted)))
    columns.sort(key=lambda name: bool(name.strip()))  # a reader would not know of a last column that has no name
    cells = ([_as_typed(row.get(name)) for name in columns] for row in noted)
    title = "".join(_FORMULA_IN_TITLE.sub(r"\1'", text) + "\n" for text in notes.title)
    return title + format_table([name.strip() for name in columns], cells)


def _with_notes(line: Line, notes: Notes, rows: Iterable[Cells]) -> Iterator[Cells]:
    above, of_settings = dict(notes.above), {row: list(cells) for row, cells in notes.of_settings.items()}
    for cells in rows:
        names: list[Row] = [(cells["train"], cells["location"])] if "train" in cells else _spellings(line, cells)
        for name in names:
            yield from above.pop(name, ())
        yield next(({**of_settings[name].pop(0), **cells} for name in names if of_settings.get(name)), cells)
    for cells in chain(*of_settings.values(), *above.values()):
        yield {name: text for name, text in cells.items() if name != "type"}


def _setting_row(line: Line, service: str, setting: str, value: str) -> Row:
    """A setting is written anew, perhaps with another value. What stays is its name, and its stop or its closure."""
    name = setting.lower().replace("_", "-")
    if name == "close":
        with suppress(ValueError):  # which the settings report
            return service, name, format_closure(line, parse_closure(line, value)._replace(once=True))
    return service, name, value.rpartition("=")[0].strip()


def _spellings(line: Line, cells: Cells) -> list[Row]:
    """The rows that this setting may have been read from: `stop,1` is written once for each direction and location."""
    service, name, subject = _setting_row(line, cells["service"], cells["setting"], cells["value"])
    return list(product([service], [name, name.partition("-")[0]], [subject, ""]))


def _as_typed(text: str | None) -> object:
    """A negative number is no formula, and must stay a number in a spreadsheet."""
    return UserString(text) if text and text[0] == "-" and _NEGATIVE.fullmatch(text) else text
