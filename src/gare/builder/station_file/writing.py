"""From a Station to a file that a planner can correct. Side A of everything must face the same way."""

import json
import re
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import fields
from fractions import Fraction
from itertools import groupby

from gare.builder.station import PARAMETERS, Station, Stock
from gare.builder.station_file.document import FORMAT, VERSION
from gare.builder.station_file.fleet import DURATIONS
from gare.builder.station_file.reading import SETTABLE
from gare.builder.station_file.throats import KEYS
from gare.builder.station_file.tracks import RESTORES, SECTIONS
from gare.builder.station_file.values import format_span, shortened
from gare.io.numbers import format_decimal
from gare.model import Kind, Resource

WIDTH = 120

_Table = dict[str, object]


def format_station(station: Station, notes: Sequence[str] = ()) -> str:
    """The notes go at the top, as comments."""
    rows = [row for note in notes for row in textwrap.wrap(note, WIDTH, initial_indent="# ", subsequent_indent="#   ")]
    rows += _rows({"format": FORMAT, "version": VERSION})
    for heading, table in _sections(station):
        rows += ["", f"[{heading}]", *_rows(table)]
    return "\n".join(rows) + "\n"


def _sections(station: Station) -> Iterator[tuple[str, Mapping[str, object]]]:
    for kind, section in SECTIONS.items():
        resources = [resource for resource in station.site.resources.values() if resource.kind is kind]
        if kind is Kind.TRACK_GROUP:
            yield from ((f"{section}.{_key(throat.id)}", _throat(throat, station)) for throat in resources)
        elif resources:
            alike = groupby(resources, key=lambda track: _track(track, station))
            yield section, {names: value for value, same in alike for names in shortened(track.id for track in same)}
    for line in station.lines:
        yield f"lines.{_key(line.name)}", _filled({"services": line.services, "towards": line.towards})
    yield "fleet", {stock.name: _stock(stock) for stock in station.fleet}
    if station.start is not None:
        start: defaultdict[str, _Table] = defaultdict(dict)
        for track, stock, units in station.start:
            start[track][stock] = units
        yield "start", start
    if parameters := dict(_parameters(station)):
        yield "parameters", parameters


def _track(track: Resource, station: Station) -> object:
    restores = next((word for word, letter in RESTORES.items() if letter == track.maintenance), None)
    table = _filled({"length": track.length, "units": track.capacity, "restores": restores} | _only(track, station))
    return track.length if list(table) == ["length"] else table


def _throat(throat: Resource, station: Station) -> _Table:
    lines = {line.side: line.name for line in station.lines if line.throat == throat.id}
    gates = sorted(item for item in station.site.gates.items() if item[0].resource == throat.id)
    table: _Table = {
        key: list(shortened(other.resource if other else lines[side] for gate, other in gates if gate.side == side))
        for side, key in KEYS.items()
    }
    times: _Table = {"crossing": format_span(throat.travel_time), "headway": format_span(throat.headway)}
    return table | times | _only(throat, station)


def _only(resource: Resource, station: Station) -> _Table:
    taken = [stock.name for stock in station.fleet if stock.name in resource.categories]
    return {"only": list(shortened(taken))} if len(taken) < len(station.fleet) else {}


def _stock(stock: Stock) -> _Table:
    """What differs from the defaults."""
    values = ((field.name, getattr(stock, field.name), field.default) for field in fields(stock)[1:])
    return {name: format_span(value) if name in DURATIONS else value for name, value, usual in values if value != usual}


def _parameters(station: Station) -> Iterator[tuple[str, object]]:
    for name, field in SETTABLE.items():
        if (value := getattr(station.parameters, field)) != getattr(PARAMETERS, field):
            yield name, value if isinstance(value, Fraction) or name == "maxMaint" else format_span(value)


def _filled(table: _Table) -> _Table:
    return {key: value for key, value in table.items() if value}


def _rows(table: Mapping[str, object]) -> Iterator[str]:
    for key, value in table.items():
        row = f"{_key(key)} = {_value(value)}"
        if len(row) > WIDTH and isinstance(value, list | tuple):
            yield from (f"{_key(key)} = [", *_packed(f"{_value(item)}," for item in value), "]")
        else:
            yield row


def _packed(items: Iterable[str]) -> Iterator[str]:
    row = "   "
    for item in items:
        if len(row) + len(item) >= WIDTH:
            yield row
            row = "   "
        row += f" {item}"
    yield row


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _value(name)


def _value(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(key)} = {_value(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    return format_decimal(value) if isinstance(value, Fraction) else json.dumps(value, ensure_ascii=False)
