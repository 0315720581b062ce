"""Lines, requests and timetables in and out."""
