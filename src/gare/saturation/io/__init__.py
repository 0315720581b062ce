"""The files of junction saturation: junctions, timetables, set packing problems and their solutions."""
