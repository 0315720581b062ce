"""Real-time dispatching: reroute and reorder delayed trains. Problems and solutions are DISPLIB's."""

from typing import TYPE_CHECKING

from gare.runtime.exports import on_first_use

if TYPE_CHECKING:
    from gare.dispatch.checker import check
    from gare.dispatch.io.displib import read_problem, read_solution, write_problem, write_solution
    from gare.dispatch.solver import solve

__all__ = ["check", "read_problem", "read_solution", "solve", "write_problem", "write_solution"]

_HOMES = {
    "check": "checker",
    "read_problem": "io.displib",
    "read_solution": "io.displib",
    "solve": "solver",
    "write_problem": "io.displib",
    "write_solution": "io.displib",
}
__getattr__ = on_first_use(__name__, _HOMES)
