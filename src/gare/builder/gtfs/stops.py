"""stops.txt."""

from collections.abc import Mapping
from typing import NamedTuple

from gare.builder.geometry import Point
from gare.builder.gtfs.feed import Feed
from gare.builder.traffic import folded, listed_label
from gare.io.faults import shown
from gare.io.tables import Table

NAMESAKE = 0.5  # km within which stops of one name are one place
SAME_SPOT = 0.15  # and stops of any names

_OPTIONAL = ("stop_name", "parent_station", "platform_code", "stop_timezone", "stop_lat", "stop_lon", "location_type")
_PLACES = ("", "0", "1")  # location types: the others are entrances, nodes and boarding areas


class FeedStop(NamedTuple):
    id: str
    name: str
    point: Point | None
    station: str  # its parent's id, or its own
    platform: str
    zone: str
    line: int

    def is_at(self, other: "FeedStop") -> bool:
        """Whether they are one place. They may be of two feeds."""
        is_namesake = folded(self.name) == folded(other.name)
        if self.point and other.point:
            return self.point.km_to(other.point) < (NAMESAKE if is_namesake else SAME_SPOT)
        return is_namesake


def read_stops(feed: Feed) -> dict[str, FeedStop]:
    stops = {}
    for table in feed.pieces("stops", ("stop_id",), _OPTIONAL):
        columns = (table.cells[name] for name in ("location_type", "stop_id", *_OPTIONAL[:4]))
        for line, point, kind, stop, name, parent, platform, zone in zip(
            table.lines, read_points(table, "stop_lat", "stop_lon"), *columns, strict=True
        ):
            if kind in _PLACES:
                name, platform = listed_label(name or stop), listed_label(platform)
                stops[stop] = FeedStop(stop, name, point, parent or stop, platform, zone, line)
        feed.ensure_few("stops", len(stops))
    return stops


def station_of(stop: FeedStop, stops: Mapping[str, FeedStop]) -> FeedStop:
    return stops.get(stop.station, stop)


def read_points(table: Table, latitude: str, longitude: str) -> list[Point | None]:
    """None where the feed has blanks, or the 0, 0 that often stands for them."""
    pairs = zip(table.column(latitude, parse_angle, 0.0), table.column(longitude, parse_angle, 0.0), strict=True)
    return [Point(*pair) if any(pair) else None for pair in pairs]


def parse_angle(text: str) -> float:
    try:
        if -180 <= (angle := float(text.replace(",", ".") or 0)) <= 180:
            return angle
    except ValueError:
        pass
    raise ValueError(f"{shown(text)} is not a latitude or a longitude")
