"""stops.txt, and finding the station that the user means."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from typing import NamedTuple

from gare.builder.gtfs.feed import Feed
from gare.builder.gtfs.geometry import Point, read_points
from gare.builder.traffic import label, some
from gare.errors import Fault, InputError
from gare.io.faults import shown
from gare.io.text import composed

_OPTIONAL = ("stop_name", "stop_lat", "stop_lon", "location_type", "parent_station", "platform_code")
_PLACES = ("", "0", "1")  # location types: the others are entrances, nodes and boarding areas


class FeedStop(NamedTuple):
    id: str
    name: str
    point: Point | None
    station: str  # its parent's id, or its own
    platform: str


def read_stops(feed: Feed) -> dict[str, FeedStop]:
    stops = {}
    for table in feed.pieces("stops", ("stop_id",), _OPTIONAL):
        columns = (table.cells[name] for name in ("stop_id", "stop_name", "parent_station", "platform_code"))
        for point, kind, stop, name, parent, platform in zip(
            read_points(table, "stop_lat", "stop_lon"), table.cells["location_type"], *columns, strict=True
        ):
            if kind in _PLACES:
                stops[stop] = FeedStop(stop, label(name or stop), point, parent or stop, label(platform))
        feed.ensure_few("stops", len(stops))
    return stops


def station_of(stop: FeedStop, stops: Mapping[str, FeedStop]) -> FeedStop:
    return stops.get(stop.station, stop)


def candidates(feed: Feed, stops: Mapping[str, FeedStop], wanted: str) -> dict[str, FeedStop]:
    """The stations that have this id or name, or a platform that has it."""
    wanted = composed(wanted).strip()
    plain = _plain(wanted)
    found = [stops[wanted]] if wanted in stops else [stop for stop in stops.values() if _plain(stop.name) == plain]
    if found:
        return {stop.station: station_of(stop, stops) for stop in found}
    from rapidfuzz import fuzz, process

    stations = {_plain(stop.name): stop for stop in stops.values() if stop is station_of(stop, stops)}
    near = sorted((name for name in stations if plain and plain in name), key=len)
    near += [name for name, *_ in process.extract(plain, list(stations), scorer=fuzz.ratio, limit=5, score_cutoff=60)]
    hint = f"the nearest are {_listed([stations[name] for name in near])}" if near else "see stop_name and stop_id"
    raise InputError(Fault(f"no stop has the name or id {shown(wanted)}; {hint}", feed.file("stops")))


def ambiguous(feed: Feed, wanted: str, stations: Collection[FeedStop]) -> InputError:
    cause = f"{len(stations)} stops are called {shown(wanted)}; give --stop one of their ids: {_listed(stations)}"
    return InputError(Fault(cause, feed.file("stops")))


def _listed(stops: Collection[FeedStop]) -> str:
    return some(f"{shown(stop.name)} (id {label(stop.id)})" for stop in stops)


def _plain(name: str) -> str:
    """Without letter case, accents and punctuation."""
    letters = (c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c))
    return " ".join(re.findall(r"\w+", "".join(letters)))
