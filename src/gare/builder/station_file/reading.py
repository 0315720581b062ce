"""From the file to a Station."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from gare.builder.station import PARAMETERS, PLANNERS_PARAMETERS, Station
from gare.builder.station_file.fleet import FLEET, START, read_fleet, read_start, tracks_named
from gare.builder.station_file.lines import LINES
from gare.builder.station_file.moves import MOVES, read_moves
from gare.builder.station_file.routes_file import RouteTables
from gare.builder.station_file.throats import Throats
from gare.builder.station_file.tracks import TRACKS, Tracks
from gare.builder.station_file.values import MAX_NAMES, duration, labels, moment, one_or_more
from gare.builder.station_file.ways import Ways
from gare.builder.traffic import label, some
from gare.io.document import Field, toml_document
from gare.io.faults import shown
from gare.io.instance_file.layout import LAYOUTS, MAX_COST, MAX_DAYS, MAX_HOLD, MAX_OPERATION_TIME
from gare.io.instance_file.parameters import OPERATING_PARAMETERS
from gare.io.instance_file.parameters import PARAMETERS as NAMED
from gare.io.numbers import MAX_WHOLE
from gare.io.schema import ANYTHING, NAME, Schema, list_of, number, one_of, optional, table, then, whole
from gare.io.text import read_text
from gare.model import DAY, ImposedStay, Kind, Resource, Site

FORMAT, VERSION = "gare-station", 1
MAX_BYTES = 2**17
SETTABLE = {name: parameter.field for name, parameter in NAMED.items() if name != "nbDays"}
_OPERATING = {name: OPERATING_PARAMETERS[name].field for name in ("maxHold", "holdCost", "moveCost", "minTurnTime")}
SETTABLE |= _OPERATING


def _parameter(name: str) -> Schema:
    if isinstance(getattr(PARAMETERS, SETTABLE[name]), Fraction):
        return number(0, MAX_COST)
    if name == "maxMaint":
        return whole(0, MAX_WHOLE)
    return duration(MAX_HOLD if name in _OPERATING else MAX_OPERATION_TIME)


_PERIOD = {"from": optional(then(ANYTHING, moment), 0), "to": optional(then(ANYTHING, moment), MAX_DAYS * DAY)}
_CLOSURE = table(track=one_or_more(), **_PERIOD, units=optional(whole(1, MAX_WHOLE)))
_SCHEMA = table(
    format=ANYTHING,
    version=ANYTHING,
    name=optional(NAME, ""),
    layout=optional(one_of(*LAYOUTS), ""),
    leave_out=labels(least=0),
    **TRACKS,
    lines=LINES,
    fleet=FLEET,
    start=START,
    parameters=optional(table(**{name: optional(_parameter(name)) for name in SETTABLE})),
    closures=optional(list_of(_CLOSURE, MAX_NAMES)),
    moves=MOVES,
)


def read_station(path: Path, is_operating: bool = True) -> Station:
    """For the operating rules, or else for the challenge's."""
    return parse_station(read_text(path, MAX_BYTES), str(path), is_operating)


def parse_station(text: str, file: str, is_operating: bool = True) -> Station:
    written = toml_document(text.replace("\xa0", " "), file)  # as pasted from a web page or a word processor
    written.require_format(FORMAT, VERSION)
    document = written.shaped(_SCHEMA)
    fleet = read_fleet(document["fleet"])
    tracks = Tracks(document, fleet)
    start = tuple(read_start(document["start"], tracks.resources, fleet)) if document["start"].given else None
    parameters = {SETTABLE[name]: entry.value for name, entry in document["parameters"].entries() if entry.given}
    closures = tuple(_closures(document["closures"], tracks.resources))
    throats = Throats(tracks, document["lines"], is_operating)
    site, facing = throats.site(), throats.facing()
    named = {throat: entry["routes"].value for throat, entry in tracks.entries.items() if entry["routes"].given}
    files = {throat: Path(file).parent / name.replace("\\", "/") for throat, name in named.items()}
    tables = RouteTables(site, facing)
    for throat, path in files.items():
        tables.read(throat, path)
    site = replace(site, routes=tables.checked())
    assumed, warnings = [], tables.warnings
    if not is_operating:
        warnings += _passed_over(site, throats, [name for name, field in _OPERATING.items() if field in parameters])
        parameters = {field: value for field, value in parameters.items() if field not in _OPERATING.values()}
        site = Site({name: replace(each, trains=None) for name, each in site.resources.items()}, site.gates, {})
    elif throats.guessed:
        assumed.append(f"Trains keep to the right, each way on half the tracks, of the lines: {some(throats.guessed)}.")
    lines = tuple(map(Ways(site).of, throats.lines.values()))
    throats.check_reach(lines)
    moves = tuple(read_moves(document["moves"], facing))
    document.raise_any()
    prices = replace(PLANNERS_PARAMETERS if is_operating else PARAMETERS, **parameters)
    notes = (
        tuple(files.values()),
        tuple(assumed),
        tuple(warnings),
        label(document["name"].value),
        document["layout"].value,
    )
    return Station(site, lines, fleet, start, prices, closures, document["leave_out"].value, moves, *notes)


def _passed_over(site: Site, throats: Throats, parameters: list[str]) -> list[str]:
    """A warning of what the file states that a challenge instance cannot hold."""
    stated = {
        "the route tables": site.routes,
        "the running directions": throats.given.named_tracks,
        "the limits on trains at a platform": any(each.trains for each in site.resources.values()),
    }
    lost = [what for what, is_there in stated.items() if is_there] + parameters
    return [f"the challenge's rules have no place for {some(lost)}"] if lost else []


def _closures(array: Field, resources: Mapping[str, Resource]) -> Iterator[ImposedStay]:
    """With no times, a track is closed throughout; with no units, a whole yard is."""
    in_yards: list[ImposedStay] = []
    for entry in array.items():
        begin, end = entry["from"].value, entry["to"].value
        if end <= begin:
            entry["to"].refuse('the closure must end after it begins; on the next day, write "d2 05:00"')
        for track in (track for item in entry["track"].items() for track in tracks_named(item, resources)):
            if track.kind is not Kind.YARD:
                if entry["units"].given:
                    entry["units"].refuse(f"only a yard is closed in part, and {shown(track.id)} is not one")
                yield ImposedStay(track.id, begin, end)
                continue
            places = track.capacity or 0
            if any(other.resource == track.id and other.begin < end and begin < other.end for other in in_yards):
                entry.refuse(f"it overlaps another closure of {shown(track.id)}")
            if (units := entry["units"].value or places) > max(1, places):
                entry["units"].refuse(f"{shown(track.id)} holds {places:,} units, not {units:,}")
            in_yards.append(ImposedStay(track.id, begin, end, units))
    yield from in_yards
