"""A draft as a station file and its route tables."""

from collections.abc import Sequence
from math import ceil
from statistics import median_high

import tomlkit

from gare.builder.platforms import natural
from gare.builder.station import MINUTE
from gare.builder.station_file import reading, routes_file
from gare.builder.station_file.values import format_span
from gare.builder.station_file.writing import WIDTH, format_with_notes, inline
from gare.io.tables import format_table
from gare.model import Running
from gare.survey.draft import StationDraft
from gare.survey.lines import DraftLine
from gare.survey.rails import YARD_SPEED
from gare.survey.throats import ThroatEnd

ATTRIBUTION = "Map data © OpenStreetMap contributors, under the Open Database License: openstreetmap.org/copyright"
HEADWAY = 90
UNIT_LENGTH = 200  # or less, so that two coupled fit half of the platforms
MOST_TOWARDS = 40  # stations of one line, the nearest


def route_file(throat: str) -> str:
    return f"routes-{throat.split()[-1].lower()}.csv"


def station_text(draft: StationDraft) -> str:
    notes = [
        f"A DRAFT of {draft.place.name}, cut about {draft.radius:g} m from its centre. Lengths are in metres.",
        ATTRIBUTION,
        "Check it against survey.html, correct it, and take out the line `layout`. What had to be guessed:",
        *(f"- {doubt}" for doubt in draft.doubts()),
    ]
    length = min(UNIT_LENGTH, median_high(track.length for track in draft.platforms) // 2)
    document: dict[str, object] = {
        "format": reading.FORMAT,
        "version": reading.VERSION,
        "name": draft.place.name,
        "layout": "draft",
        "platforms": {track.name: track.length for track in draft.platforms},
        "sidings": draft.sidings(),
        "throats": {name: _throat(draft, side) for side, name in draft.throats.items()},
        "lines": {line.name: _line(draft, line) for line in draft.lines},
        "depots": _depots(draft, length),
        "fleet": {"Train": length},
    }
    return format_with_notes({key: value for key, value in document.items() if value}, notes)


def routes_text(draft: StationDraft, side: str) -> str:
    routes = sorted(
        (each for each in draft.routes if each.origin.side == side),
        key=lambda each: [natural(end.name) for end in each[:2]],
    )
    rows = (
        (origin.name, destination.name, " ".join(draft.sections[node] for node in junctions), seconds)
        for origin, destination, _, junctions, seconds in routes
    )
    return format_table([routes_file.FORMAT, routes_file.VERSION], [(*routes_file.COLUMNS, "crossing"), *rows])


def _throat(draft: StationDraft, side: str) -> dict[str, object]:
    def from_the_top(end: ThroatEnd) -> float:
        return -(draft.rails.places[end.stretch.nodes[-2 if end.is_inner else 1]] / draft.axis).imag

    ends = sorted((end for end in draft.ends if end.side == side), key=from_the_top)
    inner, outer = ([end.name for end in ends if end.is_inner == is_inner] for is_inner in (True, False))
    sides = {"side_a": outer, "side_b": inner} if side == "A" else {"side_a": inner, "side_b": outer}
    return {**sides, "routes": route_file(draft.throats[side]), "headway": format_span(HEADWAY)}


def _line(draft: StationDraft, line: DraftLine) -> dict[str, object]:
    tracks = {str(way): [end.name for end in line.ends if end.running is way and end in draft.ends] for way in Running}
    towards = [name for name in sorted(line.towards, key=line.towards.__getitem__) if name][:MOST_TOWARDS]
    lists: dict[str, Sequence[object]] = {**tracks, "bearings": sorted(line.bearings), "towards": towards}
    return {"heading": line.heading, **{key: _wrapped(items) for key, items in lists.items() if items}}


def _wrapped(items: Sequence[object]) -> object:
    array = tomlkit.array()
    array.extend(items)
    return array.multiline(len(array.as_string()) > WIDTH)


def _depots(draft: StationDraft, length: int) -> dict[str, object]:
    if draft.depot is None:
        return {}
    line, away, track = draft.depot
    minutes = ceil(away / (YARD_SPEED / 3.6) / MINUTE)
    return {"Depot": inline({"line": line.name, "away": f"{max(1, minutes)} min", "units": int(track // length)})}
