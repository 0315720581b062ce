"""Railway planning: `read_instance`, `solve` and `check` for the ROADEF/EURO 2014 station problem."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gare.errors import InputError
from gare.runtime import compiled, deadline  # noqa: F401  (the first picks the build, the second starts the clock)

if TYPE_CHECKING:
    from gare.checker import check
    from gare.io.instance_file import read_instance
    from gare.io.plan_file import read_plan, write_plan
    from gare.solving import solve

__version__ = "0.1.0"
__all__ = ["InputError", "check", "read_instance", "read_plan", "solve", "write_plan"]

_HOMES = {
    "check": "gare.checker",
    "read_instance": "gare.io.instance_file",
    "read_plan": "gare.io.plan_file",
    "solve": "gare.solving",
    "write_plan": "gare.io.plan_file",
}


def __getattr__(name: str) -> Any:
    """Import on first use: start-up counts against the time limit."""
    if name in _HOMES:
        return getattr(import_module(_HOMES[name]), name)
    raise AttributeError(f"module 'gare' has no attribute {name!r}")
