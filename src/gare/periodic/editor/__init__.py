"""Editing a timetable on its running map: a page in the browser, served from this machine."""
