"""Periodic timetables for a single-track line, after Salido et al. (2005)."""

from typing import TYPE_CHECKING

from gare.runtime.exports import on_first_use

if TYPE_CHECKING:
    from gare.periodic.checker import check
    from gare.periodic.io.line import read_line
    from gare.periodic.io.settings import make_problem
    from gare.periodic.io.timetable import read_timetable, write_timetable
    from gare.periodic.solver import solve
    from gare.periodic.solver.shortest_period import capacity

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
__getattr__ = on_first_use(__name__, _HOMES)
