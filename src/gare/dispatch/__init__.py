"""Real-time dispatching: reroute and reorder delayed trains. Problems and solutions are DISPLIB's."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gare.dispatch.checker import check
    from gare.dispatch.io.displib import read_problem, read_solution, write_problem, write_solution
    from gare.dispatch.solver import solve

__all__ = ["check", "read_problem", "read_solution", "solve", "write_problem", "write_solution"]


def __getattr__(name: str) -> Any:
    """Import on first use, so that checking never loads the solver."""
    if name in __all__:
        home = {"check": "checker", "solve": "solver"}.get(name, "io.displib")
        return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
