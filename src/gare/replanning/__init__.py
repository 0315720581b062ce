"""When something changes: the changes file, a plan mended with few changes, and what differs between two plans."""

from typing import TYPE_CHECKING

from gare.runtime.exports import on_first_use

if TYPE_CHECKING:
    from gare.replanning.calls import apply_changes, diff, read_changes, replan
    from gare.replanning.stranded import Stranded

__all__ = ["Stranded", "apply_changes", "diff", "read_changes", "replan"]

_HOMES = dict.fromkeys(__all__, "calls") | {"Stranded": "stranded"}
__getattr__ = on_first_use(__name__, _HOMES)
