"""The station file: TOML that a planner writes. `docs/build.md` describes it."""

from gare.builder.station_file.reading import parse_station, read_station
from gare.builder.station_file.writing import format_station

__all__ = ["format_station", "parse_station", "read_station"]
