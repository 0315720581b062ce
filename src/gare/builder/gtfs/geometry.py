"""Points on the globe."""

from math import asin, atan2, cos, degrees, radians, sin, sqrt
from typing import NamedTuple

from gare.io.faults import shown
from gare.io.tables import Table

EARTH_RADIUS = 6371.0  # km


class Point(NamedTuple):
    latitude: float
    longitude: float

    def km_to(self, other: "Point") -> float:
        north, east = radians(other.latitude - self.latitude), radians(other.longitude - self.longitude)
        narrowing = cos(radians(self.latitude)) * cos(radians(other.latitude))
        return 2 * EARTH_RADIUS * asin(sqrt(min(1, max(0, sin(north / 2) ** 2 + narrowing * sin(east / 2) ** 2))))

    def bearing_to(self, other: "Point") -> float:
        """Degrees from north, for a point nearby."""
        east = ((other.longitude - self.longitude + 180) % 360 - 180) * cos(radians(self.latitude))
        return degrees(atan2(east, other.latitude - self.latitude)) % 360


def read_points(table: Table, latitude: str, longitude: str) -> list[Point | None]:
    """None where the feed has blanks, or the 0, 0 that often stands for them."""
    pairs = zip(table.column(latitude, _parse_angle, 0.0), table.column(longitude, _parse_angle, 0.0), strict=True)
    return [Point(*pair) if any(pair) else None for pair in pairs]


def _parse_angle(text: str) -> float:
    try:
        if -180 <= (angle := float(text.replace(",", ".") or 0)) <= 180:
            return angle
    except ValueError:
        pass
    raise ValueError(f"{shown(text)} is not a latitude or a longitude")
