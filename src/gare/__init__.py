"""Railway planning: `read_instance`, `solve` and `check` for the ROADEF/EURO 2014 station problem."""

from importlib import import_module
from typing import Any

from gare.errors import InputError
from gare.runtime import compiled, deadline  # noqa: F401  (the first picks the build, the second starts the clock)

__version__ = "0.1.0"
__all__ = ["InputError"]

_HOMES: dict[str, str] = {}


def __getattr__(name: str) -> Any:
    """Import on first use: start-up counts against the time limit."""
    if name in _HOMES:
        return getattr(import_module(_HOMES[name]), name)
    raise AttributeError(f"module 'gare' has no attribute {name!r}")
