"""A table from a spreadsheet's own file, as the CSV that it would save, so that one reader serves for both."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, time, timedelta
from pathlib import Path

from gare.errors import Fault, InputError
from gare.io.faults import shown
from gare.io.headers import MAX_COLUMNS, find_header, key
from gare.io.text import MAX_BYTES, composed, read_bytes, read_text
from gare.io.times import format_duration

SUFFIXES = (".xlsx", ".xlsm")
MAX_UNPACKED = 64 * 2**20
MAX_CELLS = 5_000_000  # the blank ones too
_NO_DATE = 1905  # a year before this is a time of 24 hours or more, in a cell that was made for less


def read_sheet_or_text(
    path: str | Path, columns: Sequence[str], aliases: Mapping[str, str], limit: int = MAX_BYTES
) -> tuple[str, str]:
    """The text, and the file's name for messages. Of a workbook, the one visible sheet that has these columns."""
    if Path(path).suffix.lower() not in SUFFIXES:
        return read_text(path, limit), str(path)
    sheets = _sheets(read_bytes(path, limit), str(path))
    spellings = {name: [key(one) for one in (name, *aliases.get(name, "").split())] for name in columns}
    found = [name for name, text in sheets.items() if _has_header(text, spellings)]
    if found[1:]:
        cause = f"the sheets {' and '.join(map(shown, found[:2]))} both have such a table; keep one, or hide the others"
        raise InputError(Fault(cause, str(path)))
    name = found[0] if found else max(sheets, key=lambda name: len(sheets[name]), default="")
    return sheets.get(name, ""), f"{path}, sheet {shown(name)}"


def _has_header(text: str, spellings: Mapping[str, Sequence[str]]) -> bool:
    try:
        names = set(map(key, find_header(text, "", 1, spellings, False).names))
    except InputError:
        return False
    return not any(map(names.isdisjoint, spellings.values()))


def _sheets(data: bytes, file: str) -> dict[str, str]:
    from openpyxl import load_workbook

    try:
        if sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MAX_UNPACKED:
            raise InputError(Fault(f"unpacked, it is larger than the limit of {MAX_UNPACKED >> 20} MiB", file))
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that are not read
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            for sheet in visible:
                sheet.reset_dimensions()  # some programs state them wrongly
            return {sheet.title: _as_text(sheet.iter_rows(values_only=True), file) for sheet in visible}
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        cause = f"it is not a sound workbook, or has a password ({shown(str(error))}); save it again, or as CSV"
        raise InputError(Fault(cause, file)) from None


def _as_text(rows: Iterator[tuple[object, ...]], file: str) -> str:
    """A line for each row, so that a message's line is the row's number."""
    text, count = io.StringIO(), 0
    writer = csv.writer(text, lineterminator="\n")
    for row in rows:
        if (count := count + 1 + len(row)) > MAX_CELLS:
            raise InputError(Fault(f"a sheet has more cells than the limit of {MAX_CELLS:,}", file))
        writer.writerow(map(_typed, row[: MAX_COLUMNS + 1]))
    return composed(text.getvalue())


def _typed(value: object) -> str:
    """As a person would type it. A spreadsheet keeps a time as a share of a day, so it is rounded to the second."""
    if isinstance(value, datetime) and value.year >= _NO_DATE:
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(value, datetime):
        value -= datetime(1904, 1, 1) if value.year == 1904 else datetime(1899, 12, 31)
    elif isinstance(value, time):
        value = datetime.combine(datetime.min, value) - datetime.min
    if isinstance(value, timedelta):
        return format_duration(round(value.total_seconds()))
    if isinstance(value, float):
        return f"{value:.15g}"
    return "" if value is None else " ".join(str(value).splitlines())
