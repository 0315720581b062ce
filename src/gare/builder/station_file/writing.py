"""From a Station to a file that a planner can correct. Side A of everything must face the same way."""

import textwrap
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields
from fractions import Fraction
from itertools import groupby

import tomlkit

from gare.builder.station import PARAMETERS, Station, StockType
from gare.builder.station_file.fleet import DURATIONS
from gare.builder.station_file.reading import FORMAT, SETTABLE, VERSION
from gare.builder.station_file.throats import KEYS
from gare.builder.station_file.tracks import RESTORES, SECTIONS
from gare.builder.station_file.values import format_span, shortened
from gare.model import Kind, Resource

WIDTH = 120

_Table = dict[str, object]


def format_station(station: Station, notes: Sequence[str] = ()) -> str:
    heading = _filled({"format": FORMAT, "version": VERSION, "name": station.name, "layout": station.layout})
    return format_with_notes(heading | dict(_sections(station)), notes)


def format_with_notes(document: Mapping[str, object], notes: Sequence[str]) -> str:
    """The notes go at the top, as comments."""
    rows = [row for note in notes for row in textwrap.wrap(note, WIDTH, initial_indent="# ", subsequent_indent="#   ")]
    return "\n".join([*rows, tomlkit.dumps(document)])


def _sections(station: Station) -> Iterator[tuple[str, Mapping[str, object]]]:
    for kind, section in SECTIONS.items():
        resources = [resource for resource in station.site.resources.values() if resource.kind is kind]
        if kind is Kind.TRACK_GROUP:
            yield section, {throat.id: _throat(throat, station) for throat in resources}
        elif resources:
            alike = groupby(resources, key=lambda track: _track(track, station))
            yield section, {key: inline(value) for value, same in alike for key in shortened(each.id for each in same)}
    yield "lines", {line.name: _filled({"services": line.services, "towards": line.towards}) for line in station.lines}
    yield "fleet", {stock.name: inline(_stock(stock)) for stock in station.fleet}
    if station.start is not None:
        start: defaultdict[str, _Table] = defaultdict(dict)
        for track, stock, units in station.start:
            start[track][stock] = units
        yield "start", {track: inline(units) for track, units in start.items()}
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


def _stock(stock: StockType) -> _Table:
    """What differs from the defaults."""
    values = ((field.name, getattr(stock, field.name), field.default) for field in fields(stock)[1:])
    return {name: format_span(value) if name in DURATIONS else value for name, value, usual in values if value != usual}


def _parameters(station: Station) -> Iterator[tuple[str, object]]:
    for name, field in SETTABLE.items():
        if (value := getattr(station.parameters, field)) != getattr(PARAMETERS, field):
            yield (
                name,
                float(value) if isinstance(value, Fraction) else value if name == "maxMaint" else format_span(value),
            )


def _filled(table: _Table) -> _Table:
    return {key: value for key, value in table.items() if value}


def inline(value: object) -> object:
    """A table is written on its key's line."""
    if not isinstance(value, dict):
        return value
    table = tomlkit.inline_table()
    table.update(value)
    return table
