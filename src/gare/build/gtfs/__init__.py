"""The traffic of one station, out of a GTFS feed."""

from gare.build.gtfs.reading import read_gtfs

__all__ = ["read_gtfs"]
