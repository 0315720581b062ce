"""Points on the globe."""

from math import asin, atan2, cos, degrees, radians, sin, sqrt
from typing import NamedTuple

EARTH_RADIUS = 6371.0  # km
KM_A_DEGREE = radians(EARTH_RADIUS)  # of latitude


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


def angle_between(one: float, other: float) -> float:
    """Of two bearings, from 0 to 180."""
    return abs((one - other + 180) % 360 - 180)
