"""The changes file: one table that a person types, as CSV or in a workbook, with a row for each change."""

from collections.abc import Iterator
from pathlib import Path

from gare.errors import Fault
from gare.io.faults import shown
from gare.io.tables import Table, parse_table, refuse_other_version
from gare.io.times import format_time
from gare.io.workbook import read_sheet_or_text
from gare.model import Instance
from gare.replanning.change_rows import OPTIONAL, ChangeReader, ChangeRow, RowRefusal
from gare.replanning.changes import Change, timetable_after
from gare.replanning.orders import Addition, with_additions

VERSION = 2  # which has more kinds of change than 1, and reads the same otherwise
MAX_BYTES = 8 * 2**20
MAX_ROWS = 10_000

_COLUMNS = ("change", "id")
_ALIASES = {
    "change": "action kind type",
    "id": "name train train_id resource track",
    "value": "delay amount places",
    "from": "start begin start_time since",
    "to": "until end end_time new_time",
}


def read_changes(instance: Instance, path: str | Path) -> tuple[Change, ...]:
    """The changes of a file, in its order. Raises InputError with every row that does not fit the instance."""
    (text, file), reader = read_sheet_or_text(path, _COLUMNS, _ALIASES, MAX_BYTES), ChangeReader(instance)
    table = parse_table(text, file, _COLUMNS, OPTIONAL, aliases=_ALIASES, is_row=reader.is_row, max_rows=MAX_ROWS)
    rows = list(_change_rows(table))
    # The other rows may name a train that is added.
    changes = _read(reader, table, [row for row in rows if row.cells["change"].lower() == "add"])
    if changes:
        reader = ChangeReader(with_additions(instance, (each for each in changes if isinstance(each, Addition))))
    changes += _read(reader, table, [row for row in rows if row.cells["change"].lower() != "add"])
    table.faults.raise_any()  # a row that was not read may be just what the others lack
    changes.sort(key=lambda change: change.line or 0)
    table.faults.add(*(fault._replace(file=table.file) for fault in _broken_links(instance, changes)))
    table.faults.raise_any()
    return tuple(changes)


def _read(reader: ChangeReader, table: Table, rows: list[ChangeRow]) -> list[Change]:
    changes = []
    for row in rows:
        try:
            changes.append(reader.change(row))
        except RowRefusal as refusal:
            table.fault(row.line, refusal.column, refusal.cause)
    return changes


def _change_rows(table: Table) -> Iterator[ChangeRow]:
    for place, line in enumerate(table.lines):
        row = ChangeRow(line, {name: column[place] for name, column in table.cells.items()})
        if row.cells["change"].lower() == "version":
            version = row.cells["value"] or row.cells["id"]
            refuse_other_version(version, VERSION, "changes", Fault("", table.file, line, "value"))
        elif line not in table.faulty_lines:
            yield row


def _broken_links(instance: Instance, changes: list[Change]) -> Iterator[Fault]:
    """A unit cannot come back before it has left."""
    delays, cancelled = timetable_after(changes)
    for arrival in instance.arrivals.values():
        link = arrival.linked_departure
        if link in delays and link not in cancelled and arrival.id not in cancelled:
            back = delays[arrival.id].time if arrival.id in delays else arrival.time
            if (delay := delays[link]).time >= back:
                cause = (
                    f"{shown(link)} would leave at {format_time(delay.time)}, but its unit is due back as "
                    f"{shown(arrival.id)} at {format_time(back)}; delay or cancel that arrival too"
                )
                yield Fault(cause, None, delay.line, "id")
