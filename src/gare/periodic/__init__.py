"""Periodic timetables for a single-track line, after Salido et al. (2005)."""

from importlib import import_module
from typing import Any

__all__ = ["capacity", "check", "make_problem", "read_line", "read_timetable", "solve", "write_timetable"]

_HOMES = {
    "capacity": "solver.shortest_period",
    "check": "checker",
    "make_problem": "io.settings",
    "read_line": "io.line",
    "read_timetable": "io.timetable",
    "solve": "solver",
    "write_timetable": "io.timetable",
}


def __getattr__(name: str) -> Any:
    """Import on first use, so that reading and checking do not load OR-Tools."""
    if name in _HOMES:
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
