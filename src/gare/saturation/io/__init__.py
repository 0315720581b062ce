"""The files of junction saturation: junctions, timetables, set packing problems and their solutions."""

from gare.saturation.io.junction import read_junction
from gare.saturation.io.problem import read_problem
from gare.saturation.io.timetable import read_timetable, write_timetable

__all__ = ["read_junction", "read_problem", "read_timetable", "write_timetable"]
