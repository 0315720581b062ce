"""The timetable file: a row for each arrival or departure. `docs/build.md` describes it."""

from gare.builder.timetable_file.reading import read_timetable
from gare.builder.timetable_file.writing import format_timetable

__all__ = ["format_timetable", "read_timetable"]
