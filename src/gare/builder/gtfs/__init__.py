"""The traffic of one station, out of a GTFS feed."""

from gare.builder.gtfs.reading import read_gtfs

__all__ = ["read_gtfs"]
