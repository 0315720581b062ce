"""Junction saturation, after Delorme, Rodriguez and Gandibleux (2001): how many trains can a junction take?"""

from typing import TYPE_CHECKING

from gare.runtime.exports import on_first_use

if TYPE_CHECKING:
    from gare.saturation.checker import check
    from gare.saturation.io.junction import read_junction
    from gare.saturation.io.timetable import read_timetable, write_timetable
    from gare.saturation.solver.junction import solve

__all__ = ["check", "read_junction", "read_timetable", "solve", "write_timetable"]

_HOMES = {
    "check": "checker",
    "read_junction": "io.junction",
    "read_timetable": "io.timetable",
    "solve": "solver.junction",
    "write_timetable": "io.timetable",
}
__getattr__ = on_first_use(__name__, _HOMES)
