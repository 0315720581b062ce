"""When something changes: the changes file, a plan mended with few changes, and what differs between two plans."""

from typing import TYPE_CHECKING

from gare.runtime.exports import on_first_use

if TYPE_CHECKING:
    from gare.replanning.call import replan
    from gare.replanning.changes import apply_changes
    from gare.replanning.changes_file import read_changes
    from gare.replanning.difference import diff
    from gare.replanning.stranded import Stranded

__all__ = ["Stranded", "apply_changes", "diff", "read_changes", "replan"]

_HOMES = {
    "Stranded": "stranded",
    "apply_changes": "changes",
    "diff": "difference",
    "read_changes": "changes_file",
    "replan": "call",
}
__getattr__ = on_first_use(__name__, _HOMES)
