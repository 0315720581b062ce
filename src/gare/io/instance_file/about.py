"""stationInfo.csv: what the instance is of. No rule reads it, so a value that cannot be read stops no run."""

from collections.abc import Iterator
from datetime import date

from gare.errors import Fault
from gare.io.faults import shown
from gare.io.instance_file.layout import LAYOUTS
from gare.io.instance_file.sheets import Sheets
from gare.io.tables import guarded, parses, refuse_other_version, unguarded
from gare.model import About

VERSION = 1


def read_about(sheets: Sheets) -> About:
    table, about = sheets["stationInfo"], About()
    for line, item, value in zip(table.lines, map(str.lower, table.cells["item"]), table.cells["value"], strict=True):
        place = Fault(f"{shown(value)} is passed over", table.file, line, "value")
        if item == "version":
            refuse_other_version(value, VERSION, "this table", place)
        elif item == "station":
            about = about._replace(station=" ".join(unguarded(value).split()))
        elif item == "firstday" and parses(date.fromisoformat, value):
            about = about._replace(first_day=date.fromisoformat(value))
        elif item == "layout" and value.lower() in LAYOUTS:
            about = about._replace(layout=value.lower())
        elif value:
            sheets.slip("stationInfo", place)
    return about


def about_rows(about: About) -> Iterator[tuple[object, object]]:
    """The date has no dashes, since a spreadsheet would save that in a form of its own."""
    day = about.first_day and about.first_day.isoformat().replace("-", "")
    rows = {"version": VERSION, "station": guarded(about.station), "firstDay": day, "layout": about.layout}
    yield from (row for row in rows.items() if row[1])
