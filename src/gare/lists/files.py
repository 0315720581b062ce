"""The lists as CSV, and as a workbook."""

import io
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from gare.builder.timetable_file.heading import Heading
from gare.builder.timetable_file.writing import format_clock
from gare.io.tables import format_table
from gare.io.times import format_duration
from gare.lists.kinds import SheetKind
from gare.lists.rows import COLUMNS, SheetRow, rows_of
from gare.lists.selection import PlanLists
from gare.lists.words import Title
from gare.model import DAY

FORMAT, VERSION = "gare-sheet", 1  # of the lists that are no timetable
WIDEST = 40  # characters of a column


def as_csv(lists: PlanLists, kind: SheetKind) -> str:
    about, days = lists.planned.about, 1 + max((each.day for each in lists.all_services), default=0)
    heading = Heading(station=about.station, first=about.first_day, days=days).cells()
    rows = ([_typed(row, column) for column in row] for row in rows_of(lists, kind))
    return format_table(heading if kind is SheetKind.PLATFORMS else [FORMAT, VERSION, kind], [COLUMNS[kind], *rows])


def _typed(row: SheetRow, column: str) -> object:
    if not isinstance(value := row[column], timedelta):
        return value
    if column == "time" and "event" in row and isinstance(day := row["day"], int):
        return format_clock(day - 1, (day - 1) * DAY + int(value.total_seconds()))
    return format_duration(int(value.total_seconds()))


def as_workbook(lists: PlanLists, first: SheetKind, title: Title) -> bytes:
    """All three lists. It opens on `first`."""
    from xlsxwriter import Workbook

    with Workbook(stream := io.BytesIO(), {"in_memory": True}) as book:
        book.set_properties({"title": str(title), "author": "gare", "comments": title.caveat})
        book.set_custom_property(FORMAT, VERSION)
        for kind in SheetKind:
            sheet = book.add_worksheet(kind.value)
            # A sheet has no line for a timetable's version, so it keeps to the columns of the first.
            _fill(book, sheet, [column for column in COLUMNS[kind] if column != "trip_time"], rows_of(lists, kind))
            _set_up_for_print(sheet, f"{title}: {kind}. {title.caveat}")
        book.get_worksheet_by_name(first.value).activate()
    return stream.getvalue()


def _fill(book: Any, sheet: Any, columns: Sequence[str], rows: Sequence[SheetRow]) -> None:
    """Text is marked as text, so that neither `=1` nor `1E05` becomes something else, now or when it is edited."""
    text, time = book.add_format({"num_format": "@"}), book.add_format({"num_format": "[hh]:mm:ss"})
    sheet.write_row(0, 0, columns, book.add_format({"bold": True, "bottom": 1}))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(rows), len(columns) - 1)
    for across, column in enumerate(columns):
        width = max(9, len(column) + 4)
        for down, row in enumerate(rows, 1):
            if isinstance(value := row[column], str):
                sheet.write_string(down, across, value, text)
                width = max(width, len(value) + 1)
            elif isinstance(value, timedelta):
                sheet.write_number(down, across, value.total_seconds() / DAY, time)
            elif value is not None:
                sheet.write_number(down, across, value)
        sheet.set_column(across, across, min(width, WIDEST))


def _set_up_for_print(sheet: Any, title: str) -> None:
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)
    sheet.set_header("&L" + " ".join(filter(str.isprintable, title.split()))[:200].replace("&", "and")[:250])
    sheet.set_footer("&R&P / &N")
