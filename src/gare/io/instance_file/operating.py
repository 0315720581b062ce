"""The tables of the operating rules: routes, the tracks of the lines, limits on platforms, and pins."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from enum import StrEnum
from functools import partial
from typing import TypeVar

from gare.io.faults import shown
from gare.io.instance_file.layout import MAX_CROSSING_TIME, MAX_SECTIONS
from gare.io.instance_file.sheets import Sheets, duration_up_to, new_ids, references
from gare.io.instance_file.site import parse_gate_label
from gare.io.instance_file.traffic import TrafficTables
from gare.io.numbers import parse_whole
from gare.io.tables import Table, parse_name
from gare.model import Arrival, Departure, Fixed, Gate, Kind, LineTrack, Pin, Running, Site, ThroatRoute

Word = TypeVar("Word", bound=StrEnum)


def with_operating_tables(sheets: Sheets, site: Site) -> Site:
    tracks = _read_line_tracks(sheets["lineTracks"], site)
    limits = _read_limits(sheets["platformLimits"], site)
    return replace(
        site,
        resources={name: replace(each, trains=limits.get(name)) for name, each in site.resources.items()},
        routes={route.id: route for route in _read_routes(sheets["throatRoutes"], site)},
        line_tracks=tracks,
        lines=_read_lines(sheets["sequenceLines"], site, {track.line for track in tracks.values()}),
    )


def parse_sections(text: str) -> frozenset[str]:
    """Names with spaces, commas or semicolons between them."""
    names = text.replace(",", " ").replace(";", " ").split()
    if len(names) > MAX_SECTIONS:
        raise ValueError(f"its sections are past the limit of {MAX_SECTIONS}")
    return frozenset(map(parse_name, names))


def why_no_line_track(site: Site, gate: Gate) -> str | None:
    neighbour = site.gates[gate]
    if neighbour and (kind := site.resources[neighbour.resource].kind).is_individual_track:
        return f"gate {gate.label} of {shown(gate.resource)} leads to a {kind}, not to a line"
    return None


def read_pins(sheets: Sheets, traffic: TrafficTables) -> tuple[Pin, ...]:
    table = sheets["servicePins"]
    calls: dict[str, Arrival | Departure] = {**traffic.arrivals, **traffic.departures}
    in_reuse = {call for reuse in traffic.reuses for call in reuse}
    names = references(table, "arr/dep", calls, "arrival or departure")
    pins = list(map(Pin, names, table.column("fixed", _word_of(Fixed), Fixed.TIME)))
    for line, (call, fixed) in zip(table.lines, pins, strict=True):
        if call and fixed is Fixed.PLATFORM and not calls[call].preferred_platforms:
            table.fault(line, "fixed", f"{shown(call)} has no platform in prefPlat.csv to be pinned to")
        elif call and fixed in (Fixed.TURNAROUND, Fixed.THROUGH) and call not in in_reuse:
            table.fault(line, "fixed", f"{shown(call)} has no row in reuses.csv to be pinned to")
    return tuple(dict.fromkeys(pins))


def _read_routes(table: Table, site: Site) -> Iterator[ThroatRoute]:
    groups = _groups(table, site)
    parse_time = duration_up_to(MAX_CROSSING_TIME)
    for line, name, origin, destination, sections, time in zip(
        table.lines,
        new_ids(table, "idRoute", {}),
        _gates(table, groups, "originGate", site),
        _gates(table, groups, "destinationGate", site),
        table.column("sections", parse_sections, frozenset[str]()),
        table.column("trTime", lambda text: parse_time(text) if text else None, None),
        strict=True,
    ):
        if origin and destination:
            if origin.side == destination.side:
                cause = f"a route crosses to the other side, but both its gates are on {origin.side}"
                table.fault(line, "destinationGate", cause)
            usual = site.resources[origin.resource].travel_time
            yield ThroatRoute(name, origin, destination, sections, usual if time is None else time)


def _read_line_tracks(table: Table, site: Site) -> dict[Gate, LineTrack]:
    tracks = map(
        LineTrack,
        table.column("name", parse_name, ""),
        table.column("line", parse_name, ""),
        table.column("direction", _word_of(Running), Running.BOTH),
    )
    found: dict[Gate, LineTrack] = {}
    lines: dict[Gate, int] = {}
    for line, gate, track in zip(table.lines, _gates(table, _groups(table, site), "gate", site), tracks, strict=True):
        if gate is None:
            continue
        if lines.setdefault(gate, line) != line:
            table.fault(line, "gate", f"this gate is also on line {lines[gate]}")
        elif cause := why_no_line_track(site, gate):
            table.fault(line, "gate", cause)
        found[gate] = track
    return found


def _read_lines(table: Table, site: Site, known: set[str]) -> dict[str, frozenset[str]]:
    lines = defaultdict(set)
    for sequence, line in zip(
        references(table, "sequence", site.sequences, "sequence"), references(table, "line", known, "line"), strict=True
    ):
        lines[sequence].add(line)
    return {sequence: frozenset(names) for sequence, names in lines.items()}


def _read_limits(table: Table, site: Site) -> dict[str, int]:
    platforms = {name for name, resource in site.resources.items() if resource.kind is Kind.PLATFORM}
    references(table, "platform", platforms, "platform")
    return dict(
        zip(new_ids(table, "platform", {}), table.column("trains", partial(parse_whole, low=1), 1), strict=True)
    )


def _groups(table: Table, site: Site) -> list[str]:
    groups = {name for name, resource in site.resources.items() if resource.kind is Kind.TRACK_GROUP}
    return references(table, "trackGroup", groups, "track group")


def _gates(table: Table, groups: list[str], column: str, site: Site) -> Iterator[Gate | None]:
    """None where the row is at fault."""
    for line, group, label in zip(table.lines, groups, table.column(column, parse_gate_label, None), strict=True):
        gate = Gate(group, *label) if group and label else None
        if gate and gate not in site.gates:
            table.fault(line, column, f"{shown(group)} has no gate {gate.label}")
        yield gate if gate in site.gates else None


def _word_of(words: type[Word]) -> Callable[[str], Word]:
    def parse(text: str) -> Word:
        if text.lower() not in list(words):
            raise ValueError(f"expected one of {', '.join(words)}, found {shown(text)}")
        return words(text.lower())

    return parse
