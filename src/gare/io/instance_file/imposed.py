"""imposedConsumptions.csv: closures, places taken in yards, and foreign moves."""

from collections.abc import Callable
from itertools import pairwise
from typing import TypeVar

from gare.io.faults import shown
from gare.io.instance_file.sheets import Sheets
from gare.io.instance_file.site import parse_gate_label
from gare.io.numbers import parse_whole
from gare.io.tables import Table, parse_name
from gare.io.times import parse_time
from gare.model import Gate, ImposedMove, ImposedStay, Kind, Site

T = TypeVar("T")

_PERIOD = ("beg", "end")
_MOVE = ("originGate", "destinationGate", "entranceTime")
_NEEDED = {Kind.TRACK_GROUP: _MOVE, Kind.YARD: (*_PERIOD, "nb")}


def read_imposed(sheets: Sheets, site: Site) -> tuple[tuple[ImposedStay, ...], tuple[ImposedMove, ...]]:
    table = sheets["imposedConsumptions"]
    stays: list[tuple[ImposedStay, int]] = []
    moves = []
    for row, (line, name, begin, end, trains, origin, destination, time) in enumerate(
        zip(
            table.lines,
            table.column("resource", parse_name, ""),
            _where_filled(table, "beg", parse_time, 0),
            _where_filled(table, "end", parse_time, 0),
            _where_filled(table, "nb", parse_whole, 0),
            _where_filled(table, "originGate", parse_gate_label, ("A", 0)),
            _where_filled(table, "destinationGate", parse_gate_label, ("B", 0)),
            _where_filled(table, "entranceTime", parse_time, 0),
            strict=True,
        )
    ):
        if name not in site.resources:
            sheets.drop(table, line, "resource", name, "resource")
            continue
        kind = site.resources[name].kind
        _check_columns(table, row, kind)
        if line in table.faulty_lines:
            continue
        if kind is Kind.TRACK_GROUP:
            if origin[0] == destination[0]:
                table.fault(
                    line, "destinationGate", f"a move crosses to the other side, but both gates are on {origin[0]}"
                )
            moves.append(ImposedMove(Gate(name, *origin), Gate(name, *destination), time))
        elif end < begin:
            table.fault(line, "end", "the imposed use ends before it begins")
        elif end > begin:
            stays.append((ImposedStay(name, begin, end, trains if kind is Kind.YARD else 0), line))
    in_yards = sorted(entry for entry in stays if site.resources[entry[0].resource].kind is Kind.YARD)
    for (first, first_line), (second, line) in pairwise(in_yards):
        if first.resource == second.resource and second.begin < first.end:
            table.fault(line, "beg", f"this use of the yard {shown(first.resource)} overlaps that of line {first_line}")
    return tuple(stay for stay, _ in stays), tuple(moves)


def _check_columns(table: Table, row: int, kind: Kind) -> None:
    needed = _NEEDED.get(kind, _PERIOD)
    for column in needed:
        if not table.cells[column][row]:
            table.fault(
                table.lines[row], column, f"it is blank, but an imposed use of a {kind} needs {', '.join(needed)}"
            )


def _where_filled(table: Table, column: str, parse: Callable[[str], T], blank: T) -> list[T]:
    return table.column(column, lambda text: parse(text) if text else blank, blank)
