"""The tables of the infrastructure: resources, gates and sequences."""

from collections import defaultdict
from collections.abc import Callable, Container, Mapping
from functools import partial
from typing import Any

from gare.io.faults import shown
from gare.io.instance_file.layout import COLUMNS, MAX_CROSSING_TIME, MAX_GATE_INDEX, MAX_SEQUENCE, RESOURCE_TABLES
from gare.io.instance_file.sheets import (
    Sheets,
    Taken,
    compatible_categories,
    duration_up_to,
    new_ids,
    one_of,
    ranked,
    references,
)
from gare.io.numbers import parse_whole
from gare.io.tables import Table, parse_name
from gare.model import Gate, Kind, Resource, Site

RESOURCE_FIELDS: dict[str, tuple[str, Callable[[str], Any]]] = {
    "length": ("length", parse_whole),
    "capa": ("capacity", parse_whole),
    "type": ("maintenance", one_of("D", "T")),
    "trTime": ("travel_time", duration_up_to(MAX_CROSSING_TIME)),
    "hwTime": ("headway", duration_up_to(MAX_CROSSING_TIME)),
}

parse_side = one_of("A", "B")
parse_gate_index = partial(parse_whole, high=MAX_GATE_INDEX)


def parse_gate_label(text: str) -> tuple[str, int]:
    if not text.startswith(("A", "B", "a", "b")) or not text[1:].strip().isdigit():
        raise ValueError(f"{shown(text)} is not a gate such as A3")
    return text[0].upper(), parse_gate_index(text[1:].strip())


def read_site(sheets: Sheets, categories: Container[str]) -> Site:
    resources = _read_resources(sheets, categories)
    return Site(resources, _read_gates(sheets, resources), _read_sequences(sheets["arrDepSequences"], resources))


def _read_resources(sheets: Sheets, categories: Container[str]) -> dict[str, Resource]:
    taken: Taken = {}
    ids = {name: new_ids(sheets[name], COLUMNS[name][0], taken) for name in RESOURCE_TABLES.values()}
    allowed = compatible_categories(sheets, "compCatRes", taken, categories)
    resources = {}
    for kind, name in RESOURCE_TABLES.items():
        fields = {}
        for column in COLUMNS[name][1:]:
            field, parse = RESOURCE_FIELDS[column]
            fields[field] = sheets[name].column(column, parse, 0)
        for row, resource in enumerate(ids[name]):
            if resource:
                values: dict[str, Any] = {field: cells[row] for field, cells in fields.items()}
                resources[resource] = Resource(resource, kind, frozenset(allowed[resource]), **values)
    return resources


def _read_gates(sheets: Sheets, resources: Mapping[str, Resource]) -> dict[Gate, Gate | None]:
    table = sheets["gates"]
    gates: dict[Gate, Gate | None] = {}
    lines: dict[Gate, int] = {}
    sides: dict[tuple[str, str], int] = {}
    rows = _gate_rows(table)
    unreadable = {gate.resource for line, gate, _ in rows if line in table.faulty_lines}
    for line, gate, neighbour in rows:
        if line in table.faulty_lines:
            continue
        if gate.resource not in resources:
            sheets.drop(table, line, "resource", gate.resource, "resource")
        elif neighbour and neighbour.resource not in resources:
            sheets.drop(table, line, "neighborGateResource", neighbour.resource, "resource")
        elif gate in gates:
            table.fault(line, "index", f"duplicate gate: {_named(gate)} is also on line {lines[gate]}")
        else:
            gates[gate], lines[gate] = neighbour, line
            kind, first = resources[gate.resource].kind, sides.setdefault((gate.resource, gate.side), line)
            if kind.is_individual_track and first != line:
                cause = f"a {kind} has at most one gate a side, and {shown(gate.resource)} has another on line {first}"
                table.fault(line, "side", cause)
    for gate, neighbour in gates.items():
        if neighbour and neighbour.resource not in unreadable and (why := _link_fault(gate, neighbour, gates, lines)):
            table.fault(lines[gate], "neighborGateResource", why)
    return gates


def _gate_rows(table: Table) -> list[tuple[int, Gate, Gate | None]]:
    rows = []
    for line, resource, side, index, *other in zip(
        table.lines,
        table.column("resource", parse_name, ""),
        table.column("side", parse_side, ""),
        table.column("index", parse_gate_index, 0),
        table.column("neighborGateResource", lambda text: text and parse_name(text), "?"),
        table.column("neighborGateSide", lambda text: text and parse_side(text), "?"),
        table.column("neighborGateIndex", lambda text: text and str(parse_gate_index(text)), "0"),
        strict=True,
    ):
        if any(other) and not all(other):
            cause = "a neighbour needs its resource, side and index; at the site's boundary all three are blank"
            table.fault(line, COLUMNS["gates"][3 + other.index("")], cause)
        rows.append(
            (line, Gate(resource, side, index), Gate(other[0], other[1], int(other[2])) if all(other) else None)
        )
    return rows


def _link_fault(
    gate: Gate, neighbour: Gate, gates: Mapping[Gate, Gate | None], lines: Mapping[Gate, int]
) -> str | None:
    if neighbour.resource == gate.resource:
        return f"{shown(gate.resource)} cannot be its own neighbour"
    if gates.get(neighbour) == gate:
        return None
    cause = f"the neighbour of {_named(gate)}, {_named(neighbour)}, does not point back"
    if neighbour not in gates:
        return f"{cause}: it is not among the gates"
    back = gates[neighbour]
    return f"{cause}: line {lines[neighbour]} leads it to {_named(back) if back else 'the boundary'}"


def _named(gate: Gate) -> str:
    return f"gate {gate.label} of {shown(gate.resource)}"


def _read_sequences(table: Table, resources: Mapping[str, Resource]) -> dict[str, tuple[str, ...]]:
    groups = {resource.id for resource in resources.values() if resource.kind is Kind.TRACK_GROUP}
    rows = defaultdict(list)
    for line, sequence, group, rank in zip(
        table.lines,
        table.column("sequence", parse_name, ""),
        references(table, "trackGroup", groups, "track group"),
        table.column("rankInSequence", parse_whole, 0),
        strict=True,
    ):
        rows[sequence].append((rank, line, group))
    return ranked(table, "rankInSequence", rows, MAX_SEQUENCE)
