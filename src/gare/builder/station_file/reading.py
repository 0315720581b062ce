"""From the file to a Station."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from gare.builder.station import PARAMETERS, Station
from gare.builder.station_file.document import MAX_BYTES, parse_document
from gare.builder.station_file.fleet import read_fleet, read_start, tracks_named
from gare.builder.station_file.throats import connect
from gare.builder.station_file.tracks import SECTIONS, Tracks
from gare.builder.station_file.values import MAX_NAMES, duration, labels, moment, one_or_more
from gare.io.faults import shown
from gare.io.instance_file.layout import MAX_COST, MAX_DAYS, MAX_OPERATION_TIME
from gare.io.instance_file.parameters import PARAMETERS as NAMED
from gare.io.numbers import MAX_WHOLE
from gare.io.text import read_text
from gare.model import DAY, ImposedStay, Kind, Parameters, Resource
from gare.saturation.io.fields import Field

SETTABLE = {name: parameter.field for name, parameter in NAMED.items() if name != "nbDays"}
_KEYS = ("format", "version", "leave_out", *SECTIONS.values(), "lines", "fleet", "start", "parameters", "closures")


def read_station(path: Path) -> Station:
    return parse_station(read_text(path, MAX_BYTES), str(path))


def parse_station(text: str, file: str) -> Station:
    document = parse_document(text, file)
    document.has_keys(*_KEYS)
    fleet = read_fleet(document["fleet"])
    tracks = Tracks(document, fleet)
    start = tuple(read_start(document["start"], tracks.resources, fleet)) if document["start"].given else None
    parameters = _parameters(document["parameters"])
    closures = tuple(_closures(document["closures"], tracks.resources))
    leave_out = labels(document["leave_out"]) if document["leave_out"].value != [] else ()
    site, lines = connect(tracks, document["lines"])
    document.faults.raise_any()
    return Station(site, lines, fleet, start, parameters, closures, leave_out)


def _parameters(table: Field) -> Parameters:
    values: dict[str, Any] = {}
    if table.given and table.has_keys(*SETTABLE):
        for name, field in SETTABLE.items():
            if not table[name].given:
                continue
            if isinstance(getattr(PARAMETERS, field), Fraction):
                values[field] = table[name].number(0, MAX_COST)
            elif name == "maxMaint":
                values[field] = table[name].integer(0, MAX_WHOLE)
            else:
                values[field] = duration(table[name], MAX_OPERATION_TIME)
    return replace(PARAMETERS, **values)


def _closures(array: Field, resources: Mapping[str, Resource]) -> Iterator[ImposedStay]:
    """With no times, a track is closed throughout; with no units, a whole yard is."""
    in_yards: list[ImposedStay] = []
    for entry in array.items(MAX_NAMES, may_be_empty=True) if array.given else ():
        if not entry.has_keys("track", "from", "to", "units"):
            continue
        begin, end = moment(entry["from"], 0), moment(entry["to"], MAX_DAYS * DAY)
        if end <= begin:
            entry["to"].refuse('the closure must end after it begins; on the next day, write "d2 05:00"')
        if not entry["track"].given:
            entry["track"].expected("the name of what is closed")
        for track in (track for item in one_or_more(entry["track"]) for track in tracks_named(item, resources)):
            if track.kind is not Kind.YARD:
                if entry["units"].given:
                    entry["units"].refuse(f"only a yard is closed in part, and {shown(track.id)} is not one")
                yield ImposedStay(track.id, begin, end)
                continue
            places = track.capacity or 0
            if any(other.resource == track.id and other.begin < end and begin < other.end for other in in_yards):
                entry.refuse(f"it overlaps another closure of {shown(track.id)}")
            units = entry["units"].integer(1, max(1, places)) if entry["units"].given else places
            in_yards.append(ImposedStay(track.id, begin, end, units))
    yield from in_yards
