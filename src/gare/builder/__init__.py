"""An instance from what a planner has: a station file, and a timetable or a GTFS feed."""
