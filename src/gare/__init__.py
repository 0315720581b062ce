"""Railway planning: `read_instance`, `solve` and `check` for the ROADEF/EURO 2014 station problem."""

from typing import TYPE_CHECKING

from gare.errors import InputError, Interrupted
from gare.runtime import compiled, deadline  # noqa: F401  (the first picks the build, the second starts the clock)
from gare.runtime.exports import on_first_use

if TYPE_CHECKING:
    from gare.builder.call import build
    from gare.calls import check, write_instance, write_plan
    from gare.io.instance_file import read_instance
    from gare.io.plan_file import read_plan
    from gare.lists.call import sheet
    from gare.replanning import replan
    from gare.solver.call import solve

__version__ = "0.2.0"
__all__ = [
    "InputError",
    "Interrupted",
    "build",
    "check",
    "read_instance",
    "read_plan",
    "replan",
    "sheet",
    "solve",
    "write_instance",
    "write_plan",
]

_HOMES = {
    "build": "builder.call",
    "check": "calls",
    "read_instance": "io.instance_file",
    "read_plan": "io.plan_file",
    "replan": "replanning",
    "sheet": "lists.call",
    "solve": "solver.call",
    "write_instance": "calls",
    "write_plan": "calls",
}
__getattr__ = on_first_use(__name__, _HOMES)
