"""DISPLIB files, junction timetables and reports."""
